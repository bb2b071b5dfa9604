-- Companies may cover their positions with their own cash, and a proposal may span currencies.

alter table setoff_private.proposals
  add pay_in bigint not null default 0,
  add netting boolean not null default false,
  add exposure_room bigint,
  -- Across currencies, `currency` is the base, and `currencies` are those of the invoices that it chose from.
  add rates jsonb,
  add currencies text[],
  add check (0 <= pay_in and financing + pay_in <= settlement),
  add check ((rates is null) = (currencies is null));

-- `amount` and `open_amount` are always in the invoice's own currency.
alter table setoff_private.proposal_invoices add base_amount bigint;

-- `transfer` is the payout, or below zero the pay-in, in the settlement currency. Both are null within one currency.
alter table setoff_private.proposal_positions
  add pay_in bigint not null default 0,
  add pay_in_reference text collate "C",
  add settlement_currency text collate "C",
  add transfer bigint;
create index positions_paying_in on setoff_private.proposal_positions (proposal_id) where pay_in > 0;

alter table setoff_private.batches
  drop constraint batches_kind_check,
  add check (kind in ('documents', 'release', 'payments', 'companies', 'aliases', 'repayments', 'pay-ins'));
comment on column setoff.batches.kind is 'documents, release, payments, companies, aliases, repayments or pay-ins.';

create table setoff_private.receipts (
  proposal_id integer not null,
  company_id integer not null,
  transaction_id text collate "C" not null,
  batch_id integer not null references setoff_private.batches,
  amount bigint not null check (amount > 0),
  booked_on date,
  primary key (proposal_id, company_id, transaction_id, batch_id)
);
create index on setoff_private.receipts (batch_id);

create trigger append_only before update or delete or truncate on setoff_private.receipts
for each statement execute function setoff_private.refuse_change();

create view setoff_private.live_receipts as
select receipt.* from setoff_private.receipts receipt
join setoff_private.batches batch on batch.id = receipt.batch_id
where batch.undone_at is null;

-- The pay-ins of proposals of any status, in the currency in which each is to be paid.
create view setoff_private.pay_ins as
select held.proposal_id, proposal.status, held.company_id, held.pay_in_reference as reference,
  coalesce(held.settlement_currency, proposal.currency) as currency, coalesce(-held.transfer, held.pay_in) as due,
  (select coalesce(sum(amount), 0)::bigint from setoff_private.live_receipts receipt
    where (receipt.proposal_id, receipt.company_id) = (held.proposal_id, held.company_id)) as received
from setoff_private.proposal_positions held
join setoff_private.proposals proposal on proposal.id = held.proposal_id
where held.pay_in > 0 and held.transfer is distinct from 0;

create view setoff.pay_ins as
select proposal_id, company.code as company, reference, currency,
  setoff_private.major_units(due, currency) as due,
  setoff_private.major_units(received, currency) as received,
  setoff_private.major_units(due - received, currency) as outstanding
from setoff_private.pay_ins
join setoff_private.companies company on company.id = company_id
where status = 'confirmed';

comment on view setoff.pay_ins is 'What each company is to pay in under each confirmed proposal, and what has arrived.';
comment on column setoff.pay_ins.proposal_id is 'The proposal.';
comment on column setoff.pay_ins.company is 'The payer.';
comment on column setoff.pay_ins.reference is 'What its payment must quote.';
comment on column setoff.pay_ins.currency is 'ISO 4217 code. Across currencies, the company''s settlement currency.';
comment on column setoff.pay_ins.due is 'What it is to pay in all.';
comment on column setoff.pay_ins.received is 'What has arrived.';
comment on column setoff.pay_ins.outstanding is 'due less received. It counts against the company''s cash.';

create view setoff.receipts as
select receipt.proposal_id, company.code as company, pay_in.currency,
  setoff_private.major_units(receipt.amount, pay_in.currency) as amount,
  receipt.transaction_id, receipt.booked_on, receipt.batch_id
from setoff_private.live_receipts receipt
join setoff_private.pay_ins pay_in using (proposal_id, company_id)
join setoff_private.companies company on company.id = receipt.company_id;

comment on view setoff.receipts is 'Each payment that arrived for a pay-in.';
comment on column setoff.receipts.proposal_id is 'The proposal.';
comment on column setoff.receipts.company is 'The payer.';
comment on column setoff.receipts.currency is 'ISO 4217 code.';
comment on column setoff.receipts.amount is 'What arrived.';
comment on column setoff.receipts.transaction_id is 'The bank''s id of the payment, or one made from its date and amount.';
comment on column setoff.receipts.booked_on is 'When the bank booked it, if the file said.';
comment on column setoff.receipts.batch_id is 'The batch that recorded it.';

create or replace view setoff.proposals as
select id, run_id, revises, created_at, status, currency,
  setoff_private.major_units(total, currency) as total,
  setoff_private.major_units(settlement, currency) as settlement,
  setoff_private.major_units(financing, currency) as financing,
  setoff_private.inclusion(settlement, total) as inclusion,
  setoff_private.amplification(settlement, financing) as amplification,
  invoices, companies, goal, goal_reached, partial, strategy, seed, seconds, gap,
  case when goal ? 'inclusion' then setoff_private.major_units(bound, currency) end as financing_bound,
  case when goal ? 'budget' then setoff_private.major_units(bound, currency) end as settlement_bound,
  setoff_private.major_units(preference_cost, currency) as preference_cost,
  setoff_private.major_units(pay_in, currency) as pay_in
from setoff_private.proposals;
comment on column setoff.proposals.currency is 'ISO 4217 code. Across currencies, the base currency.';
comment on column setoff.proposals.financing is 'What the funder lends: the negative net positions, less pay_in.';
comment on column setoff.proposals.pay_in is 'What companies pay in from their own cash.';
comment on column setoff.proposal_positions.net_position is
  'collects less pays: if negative a loan, a pay-in or both, else a payout.';

create or replace view setoff.proposal_invoices as
select line.proposal_id, line.invoice_id, invoice.number, line.debtor, line.creditor, own.currency,
  setoff_private.major_units(line.amount, own.currency) as amount,
  setoff_private.major_units(line.open_amount, own.currency) as open_amount
from setoff_private.proposal_invoices line
left join setoff_private.proposals proposal on proposal.id = line.proposal_id
left join setoff_private.invoices invoice on invoice.id = line.invoice_id,
lateral (select case when line.base_amount is null then proposal.currency else invoice.currency end) as own (currency);
comment on column setoff.proposal_invoices.currency is 'ISO 4217 code: the invoice''s own, even across currencies.';

create view setoff.proposal_transfers as
select held.proposal_id, company.code as company, proposal.currency,
  setoff_private.major_units(greatest(0, -held.net_position) - held.pay_in, proposal.currency) as loan,
  setoff_private.major_units(held.pay_in, proposal.currency) as pay_in,
  setoff_private.major_units(greatest(0, held.net_position), proposal.currency) as payout,
  paid_in.currency as settlement_currency,
  setoff_private.major_units(coalesce(held.transfer, greatest(0, held.net_position) - held.pay_in), paid_in.currency) as transfer
from setoff_private.proposal_positions held
join setoff_private.proposals proposal on proposal.id = held.proposal_id
join setoff_private.companies company on company.id = held.company_id,
lateral (select coalesce(held.settlement_currency, proposal.currency)) as paid_in (currency);

comment on view setoff.proposal_transfers is 'How each net position of each proposal is covered or paid out.';
comment on column setoff.proposal_transfers.proposal_id is 'The proposal.';
comment on column setoff.proposal_transfers.company is 'The company.';
comment on column setoff.proposal_transfers.currency is 'The proposal''s currency, which loan, pay_in and payout are in.';
comment on column setoff.proposal_transfers.loan is 'What the funder lends it.';
comment on column setoff.proposal_transfers.pay_in is 'What it pays in from its own cash.';
comment on column setoff.proposal_transfers.payout is 'What it is paid.';
comment on column setoff.proposal_transfers.settlement_currency is 'The currency in which the money moves.';
comment on column setoff.proposal_transfers.transfer is 'The payout, or below zero the pay-in, in that currency.';

create view setoff.proposal_rates as
select id as proposal_id, currency as base_currency, rate.key as currency, (rate.value ->> 'units')::numeric as units,
  (rate.value ->> 'baseUnits')::numeric as base_units, (rates ->> 'date')::date as quoted_on
from setoff_private.proposals, jsonb_each(rates -> 'byCurrency') rate;

comment on view setoff.proposal_rates is 'The exchange rates of each proposal across currencies, exactly as they were given.';
comment on column setoff.proposal_rates.proposal_id is 'The proposal.';
comment on column setoff.proposal_rates.base_currency is 'The proposal''s currency.';
comment on column setoff.proposal_rates.currency is 'The other currency.';
comment on column setoff.proposal_rates.units is 'This much of currency is worth base_units.';
comment on column setoff.proposal_rates.base_units is 'This much of base_currency is worth units.';
comment on column setoff.proposal_rates.quoted_on is 'The day of the ECB''s rates; null for a table of rates.';

create view setoff.converted_invoices as
select line.proposal_id, line.invoice_id, proposal.currency as base_currency,
  setoff_private.major_units(line.base_amount, proposal.currency) as base_amount
from setoff_private.proposal_invoices line
join setoff_private.proposals proposal on proposal.id = line.proposal_id
where proposal.rates is not null;

comment on view setoff.converted_invoices is 'What each invoice of a proposal across currencies counts for.';
comment on column setoff.converted_invoices.proposal_id is 'The proposal.';
comment on column setoff.converted_invoices.invoice_id is 'The id in setoff.invoices.';
comment on column setoff.converted_invoices.base_currency is 'The proposal''s currency.';
comment on column setoff.converted_invoices.base_amount is 'The invoice''s open amount, converted and rounded.';
