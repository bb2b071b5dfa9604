-- What the funder lent when a proposal was confirmed, and what has come back.

create table setoff_private.loans (
  proposal_id integer not null,
  company_id integer not null,
  amount bigint not null check (amount > 0),
  repaid bigint not null default 0,
  currency text collate "C" not null,
  primary key (proposal_id, company_id),
  constraint never_more_than_was_lent check (repaid between 0 and amount)
);
create index loans_outstanding on setoff_private.loans (currency, company_id) where repaid < amount;
alter table setoff_private.loans alter proposal_id set statistics 0;

-- A repayment that covers several loans has a row for each.
create table setoff_private.repayments (
  proposal_id integer not null,
  company_id integer not null,
  amount bigint not null check (amount > 0),
  recorded_at timestamptz not null default now(),
  reference text collate "C",
  unique (company_id, reference, proposal_id),
  foreign key (proposal_id, company_id) references setoff_private.loans
);

create function setoff_private.apply_repayment() returns trigger language plpgsql as $$
begin
  update setoff_private.loans set repaid = repaid + new.amount
  where proposal_id = new.proposal_id and company_id = new.company_id;
  return null;
end $$;

create trigger apply_repayment after insert on setoff_private.repayments
for each row execute function setoff_private.apply_repayment();

create trigger append_only before update or delete or truncate on setoff_private.repayments
for each statement execute function setoff_private.refuse_change();

create trigger append_only before update or delete or truncate on setoff_private.loans
for each statement when (pg_trigger_depth() = 0) execute function setoff_private.refuse_change();

create view setoff.loans as
select loan.proposal_id, company.code as company, loan.currency, confirmation.changed_at as lent_at,
  setoff_private.major_units(loan.amount, loan.currency) as amount,
  setoff_private.major_units(loan.repaid, loan.currency) as repaid,
  setoff_private.major_units(loan.amount - loan.repaid, loan.currency) as outstanding
from setoff_private.loans loan
join setoff_private.companies company on company.id = loan.company_id
left join setoff_private.proposal_history confirmation
  on confirmation.proposal_id = loan.proposal_id and confirmation.status = 'confirmed';

comment on view setoff.loans is 'What the funder lent to each company in each confirmed proposal.';
comment on column setoff.loans.proposal_id is 'The proposal.';
comment on column setoff.loans.company is 'The borrower.';
comment on column setoff.loans.currency is 'ISO 4217 code.';
comment on column setoff.loans.lent_at is 'When the proposal was confirmed.';
comment on column setoff.loans.amount is 'What was lent.';
comment on column setoff.loans.repaid is 'What has come back.';
comment on column setoff.loans.outstanding is 'amount less repaid. It counts against the company''s credit limit.';

create view setoff.repayments as
select repayment.proposal_id, company.code as company, proposal.currency,
  setoff_private.major_units(repayment.amount, proposal.currency) as amount,
  repayment.reference, repayment.recorded_at
from setoff_private.repayments repayment
join setoff_private.proposals proposal on proposal.id = repayment.proposal_id
join setoff_private.companies company on company.id = repayment.company_id;

comment on view setoff.repayments is 'Repayments of loans. One that covers several loans has a row for each.';
comment on column setoff.repayments.proposal_id is 'The proposal whose loan it repays.';
comment on column setoff.repayments.company is 'The borrower.';
comment on column setoff.repayments.currency is 'ISO 4217 code.';
comment on column setoff.repayments.amount is 'What went to that loan.';
comment on column setoff.repayments.reference is 'Its id in the repayments file; null after loans repay.';
comment on column setoff.repayments.recorded_at is 'When it was recorded.';
