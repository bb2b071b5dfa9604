-- A confirmation can be reversed, and repayments come in batches that can be undone. No row is ever removed.

alter table setoff_private.proposals
  drop constraint proposals_status_check,
  add check (status in ('proposed', 'published', 'confirmed', 'cancelled', 'superseded', 'reversed'));

alter table setoff_private.loans add reversed boolean not null default false;
drop index setoff_private.loans_outstanding;
create index loans_outstanding on setoff_private.loans (currency, company_id) where repaid < amount and not reversed;

create or replace function setoff_private.apply_status() returns trigger language plpgsql as $$
begin
  update setoff_private.proposals set status = new.status
  where id = new.proposal_id and case when new.status = 'reversed' then status = 'confirmed'
    else status = 'proposed' or (status = 'published' and new.status <> 'proposed') end;
  if not found then
    raise check_violation using message = format('proposal %s can no longer become %s', new.proposal_id, new.status);
  end if;
  if new.status = 'reversed' then
    update setoff_private.loans set reversed = true where proposal_id = new.proposal_id;
  end if;
  return null;
end $$;

alter table setoff_private.loans add constraint reversed_only_if_not_repaid check (not reversed or repaid = 0);

alter table setoff_private.repayments
  add batch_id integer references setoff_private.batches,
  drop constraint repayments_company_id_reference_proposal_id_key,
  add unique (company_id, reference, proposal_id, batch_id);
create index on setoff_private.repayments (batch_id);

create view setoff_private.live_repayments as
select repayment.* from setoff_private.repayments repayment
left join setoff_private.batches batch on batch.id = repayment.batch_id
where batch.undone_at is null;

create function setoff_private.take_back_repayments() returns trigger language plpgsql as $$
begin
  update setoff_private.loans set repaid = repaid - undone.amount
  from (
    select proposal_id, company_id, sum(amount) as amount from setoff_private.repayments
    where batch_id = new.id group by proposal_id, company_id
  ) undone
  where (loans.proposal_id, loans.company_id) = (undone.proposal_id, undone.company_id);
  return null;
end $$;

create trigger take_back_repayments after update of undone_at on setoff_private.batches
for each row when (old.undone_at is null and new.undone_at is not null)
execute function setoff_private.take_back_repayments();

-- The loans that count, each under the company that now owes it.
create view setoff_private.live_loans as
select loan.proposal_id, loan.company_id, survivor_id as borrower_id, loan.currency, loan.amount, loan.repaid
from setoff_private.loans loan join setoff_private.survivors on survivors.id = loan.company_id
where not reversed;

create or replace view setoff.loans as
select loan.proposal_id, company.code as company, loan.currency, confirmation.changed_at as lent_at,
  setoff_private.major_units(loan.amount, loan.currency) as amount,
  setoff_private.major_units(loan.repaid, loan.currency) as repaid,
  setoff_private.major_units(loan.amount - loan.repaid, loan.currency) as outstanding
from setoff_private.live_loans loan
join setoff_private.companies company on company.id = loan.borrower_id
left join setoff_private.proposal_history confirmation
  on confirmation.proposal_id = loan.proposal_id and confirmation.status = 'confirmed';
comment on column setoff.loans.company is 'The borrower, or the company that it was merged into.';

create or replace view setoff.repayments as
select repayment.proposal_id, company.code as company, proposal.currency,
  setoff_private.major_units(repayment.amount, proposal.currency) as amount,
  repayment.reference, repayment.recorded_at, repayment.batch_id
from setoff_private.live_repayments repayment
join setoff_private.proposals proposal on proposal.id = repayment.proposal_id
join setoff_private.survivors on survivors.id = repayment.company_id
join setoff_private.companies company on company.id = survivor_id;
comment on column setoff.repayments.reference is 'Its id in the repayments file, or the --reference of loans repay.';
comment on column setoff.repayments.batch_id is 'The batch that recorded it; null if it is older than the journal.';

comment on column setoff.proposals.status is
  'proposed or published while open; then confirmed, cancelled or superseded. A confirmed one can become reversed.';
