-- Runs and the proposals they make. Once written, a proposal changes only in status, and only through its history.

create function setoff_private.refuse_change() returns trigger language plpgsql as $$
begin
  raise restrict_violation using message = format('%s is append-only', tg_table_name);
end $$;

create table setoff_private.runs (
  id integer primary key generated always as identity,
  kind text not null check (kind in ('run', 'withdrawal')),
  status text not null default 'running' check (status in ('running', 'succeeded', 'failed')),
  started_at timestamptz not null default now(),
  finished_at timestamptz,
  version text not null,
  settings jsonb not null,
  error text check ((error is not null) = (status = 'failed')),
  load_seconds double precision,
  solve_seconds double precision,
  store_seconds double precision
);
create index runs_running on setoff_private.runs (id) where status = 'running';

create table setoff_private.proposals (
  id integer primary key generated always as identity,
  run_id integer not null references setoff_private.runs,
  revises integer unique references setoff_private.proposals,
  created_at timestamptz not null default clock_timestamp(),
  status text not null check (status in ('proposed', 'published', 'confirmed', 'cancelled', 'superseded')),
  currency text collate "C" not null,
  goal jsonb not null,
  goal_reached boolean not null,
  partial boolean not null,
  strategy text not null,
  seed bigint not null,
  seconds double precision not null,
  total bigint not null,
  settlement bigint not null,
  financing bigint not null,
  bound bigint not null,
  certified_bound bigint not null,
  gap double precision not null,
  preference_cost bigint,
  invoices integer not null,
  companies integer not null,
  unique (run_id, currency),
  check (0 <= financing and financing <= settlement and settlement <= total)
);
create unique index one_proposed_in_a_currency on setoff_private.proposals (currency) where status = 'proposed';
create index proposals_published on setoff_private.proposals (currency) where status = 'published';

create table setoff_private.proposal_stages (
  proposal_id integer not null references setoff_private.proposals,
  step integer not null,
  stage text not null,
  settlement bigint not null,
  financing bigint not null,
  seconds double precision not null,
  primary key (proposal_id, step)
);

-- The question that a proposal answered, as deflated little-endian arrays: a few bytes for each eligible invoice.
create table setoff_private.proposal_snapshots (
  proposal_id integer not null references setoff_private.proposals,
  part text not null,
  bytes bytea not null,
  primary key (proposal_id, part)
);
alter table setoff_private.proposal_snapshots alter bytes set storage external;

-- The bulk tables go without foreign keys, as invoices do. Every index leads with the proposal, so a night's writes
-- stay together however long the history. The parties are kept as people spell them: "debtor = X or creditor = X"
-- can use indexes only if it names columns of this table.
create table setoff_private.proposal_invoices (
  proposal_id integer not null,
  invoice_id integer not null,
  amount bigint not null,
  open_amount bigint not null,
  debtor text collate "C" not null,
  creditor text collate "C" not null,
  primary key (proposal_id, invoice_id),
  constraint no_more_than_was_open check (0 < amount and amount <= open_amount)
);
create index proposal_invoices_debtor on setoff_private.proposal_invoices (proposal_id, debtor);
create index proposal_invoices_creditor on setoff_private.proposal_invoices (proposal_id, creditor);

create table setoff_private.proposal_positions (
  proposal_id integer not null,
  company_id integer not null,
  pays bigint not null check (pays >= 0),
  collects bigint not null check (collects >= 0),
  net_position bigint not null generated always as (collects - pays) stored,
  primary key (proposal_id, company_id)
);

-- Statistics would say that the newest proposal, the one everybody asks about, has no rows, and have it scanned whole.
alter table setoff_private.proposal_invoices alter proposal_id set statistics 0;
alter table setoff_private.proposal_positions alter proposal_id set statistics 0;

create table setoff_private.withdrawals (
  proposal_id integer not null,
  invoice_id integer not null,
  cause text not null check (cause in ('invoice', 'company', 'changed')),
  primary key (proposal_id, invoice_id)
);

create table setoff_private.proposal_history (
  id integer primary key generated always as identity,
  proposal_id integer not null references setoff_private.proposals,
  status text not null,
  changed_at timestamptz not null default clock_timestamp(),
  note text,
  unique (proposal_id, status)
);

create function setoff_private.apply_status() returns trigger language plpgsql as $$
begin
  update setoff_private.proposals set status = new.status
  where id = new.proposal_id and (status = 'proposed' or (status = 'published' and new.status <> 'proposed'));
  if not found then
    raise check_violation using message = format('proposal %s can no longer become %s', new.proposal_id, new.status);
  end if;
  return null;
end $$;

create trigger apply_status after insert on setoff_private.proposal_history
for each row execute function setoff_private.apply_status();

create trigger append_only before update or delete or truncate on setoff_private.proposals
for each statement when (pg_trigger_depth() = 0) execute function setoff_private.refuse_change();

do $$
declare
  name text;
begin
  foreach name in array array[
    'proposal_history', 'proposal_stages', 'proposal_snapshots', 'proposal_invoices', 'proposal_positions', 'withdrawals'
  ] loop
    execute format(
      'create trigger append_only before update or delete or truncate on setoff_private.%I
       for each statement execute function setoff_private.refuse_change()', name);
  end loop;
end $$;

create function setoff_private.inclusion(settlement bigint, total bigint) returns double precision
language sql immutable parallel safe
return case when total = 0 then 0 else settlement::double precision / total end;

create function setoff_private.amplification(settlement bigint, financing bigint) returns double precision
language sql immutable parallel safe
return case when settlement = 0 then 0 else settlement::double precision / nullif(financing, 0) end;

-- A living run holds an advisory lock, which ends with its session. So a killed run is seen to have failed at once.
create view setoff.runs as
select run.id, run.kind, case when dead then 'failed' else run.status end as status, run.started_at, run.finished_at,
  run.version, (run.settings #>> '{options,seed}')::bigint as seed, run.settings,
  case when dead then 'its process was stopped, or lost the database, before the run ended' else run.error end as error,
  run.load_seconds, run.solve_seconds, run.store_seconds
from setoff_private.runs run, lateral (
  select run.status = 'running' and not exists (
    select from pg_locks
    where locktype = 'advisory' and classid = 'setoff_private.runs'::regclass and objid = run.id::oid and objsubid = 2
      and database = (select oid from pg_database where datname = current_database())
  ) as dead
) liveness;

comment on view setoff.runs is 'Every attempt to make proposals, with the cause of each failure.';
comment on column setoff.runs.id is 'The run.';
comment on column setoff.runs.kind is 'run, or withdrawal when proposals withdraw solved again.';
comment on column setoff.runs.status is 'running, succeeded or failed. A failed run stores no proposal.';
comment on column setoff.runs.started_at is 'When it began.';
comment on column setoff.runs.finished_at is 'When it ended; null while it runs, or if it was killed.';
comment on column setoff.runs.version is 'The version of setoff.';
comment on column setoff.runs.seed is 'The same seed, settings and invoices give the same proposal.';
comment on column setoff.runs.settings is 'The goals, solver options, eligibility and limits that it was given.';
comment on column setoff.runs.error is 'Why it failed.';
comment on column setoff.runs.load_seconds is 'Time spent reading the network and finding candidates.';
comment on column setoff.runs.solve_seconds is 'Time spent solving and verifying.';
comment on column setoff.runs.store_seconds is 'Time spent storing the proposals.';

create view setoff.run_metrics as
select proposal.run_id, stage.proposal_id, proposal.currency, stage.step, stage.stage,
  setoff_private.major_units(stage.settlement, proposal.currency) as settlement,
  setoff_private.major_units(stage.financing, proposal.currency) as financing,
  setoff_private.inclusion(stage.settlement, proposal.total) as inclusion,
  setoff_private.amplification(stage.settlement, stage.financing) as amplification,
  stage.seconds
from setoff_private.proposal_stages stage
join setoff_private.proposals proposal on proposal.id = stage.proposal_id;

comment on view setoff.run_metrics is 'Where each stage of the solver left the configuration.';
comment on column setoff.run_metrics.run_id is 'The run.';
comment on column setoff.run_metrics.proposal_id is 'The proposal that the stages led to.';
comment on column setoff.run_metrics.currency is 'ISO 4217 code.';
comment on column setoff.run_metrics.step is 'The order of the stages, from 1.';
comment on column setoff.run_metrics.stage is 'The stage''s name.';
comment on column setoff.run_metrics.settlement is 'Debt settled after it.';
comment on column setoff.run_metrics.financing is 'Financing needed after it.';
comment on column setoff.run_metrics.inclusion is 'Settlement over all eligible debt.';
comment on column setoff.run_metrics.amplification is 'Settlement over financing; null when it needs no financing.';
comment on column setoff.run_metrics.seconds is 'Time spent in it.';

create view setoff.proposals as
select id, run_id, revises, created_at, status, currency,
  setoff_private.major_units(total, currency) as total,
  setoff_private.major_units(settlement, currency) as settlement,
  setoff_private.major_units(financing, currency) as financing,
  setoff_private.inclusion(settlement, total) as inclusion,
  setoff_private.amplification(settlement, financing) as amplification,
  invoices, companies, goal, goal_reached, partial, strategy, seed, seconds, gap,
  case when goal ? 'inclusion' then setoff_private.major_units(bound, currency) end as financing_bound,
  case when goal ? 'budget' then setoff_private.major_units(bound, currency) end as settlement_bound,
  setoff_private.major_units(preference_cost, currency) as preference_cost
from setoff_private.proposals;

comment on view setoff.proposals is 'Verified choices of invoices to settle, one for each run and currency.';
comment on column setoff.proposals.id is 'The ID that the proposals commands take.';
comment on column setoff.proposals.run_id is 'The run that made it.';
comment on column setoff.proposals.revises is 'After a withdrawal, the proposal that it replaced.';
comment on column setoff.proposals.created_at is 'When it was stored.';
comment on column setoff.proposals.status is 'proposed or published while open; then confirmed, cancelled or superseded.';
comment on column setoff.proposals.currency is 'ISO 4217 code.';
comment on column setoff.proposals.total is 'All the debt that was eligible.';
comment on column setoff.proposals.settlement is 'The debt that it settles.';
comment on column setoff.proposals.financing is 'What the funder lends: the sum of the negative net positions.';
comment on column setoff.proposals.inclusion is 'Settlement over total.';
comment on column setoff.proposals.amplification is 'Settlement over financing; null when it needs no financing.';
comment on column setoff.proposals.invoices is 'How many invoices it settles.';
comment on column setoff.proposals.companies is 'How many companies those touch.';
comment on column setoff.proposals.goal is 'The inclusion or the budget that was asked for.';
comment on column setoff.proposals.goal_reached is 'False when credit limits kept the inclusion out of reach.';
comment on column setoff.proposals.partial is 'Whether invoices may be settled in part.';
comment on column setoff.proposals.strategy is 'The solver''s strategy.';
comment on column setoff.proposals.seed is 'The solver''s seed.';
comment on column setoff.proposals.seconds is 'Time spent solving and verifying.';
comment on column setoff.proposals.gap is 'The distance to the bound, as a share; 0 is a proven optimum.';
comment on column setoff.proposals.financing_bound is 'Under an inclusion: no choice needs less financing.';
comment on column setoff.proposals.settlement_bound is 'Under a budget: no choice settles more.';
comment on column setoff.proposals.preference_cost is 'The financing that preferences added; null without any.';

create view setoff.proposal_invoices as
select line.proposal_id, line.invoice_id, invoice.number, line.debtor, line.creditor, proposal.currency,
  setoff_private.major_units(line.amount, proposal.currency) as amount,
  setoff_private.major_units(line.open_amount, proposal.currency) as open_amount
from setoff_private.proposal_invoices line
left join setoff_private.proposals proposal on proposal.id = line.proposal_id
left join setoff_private.invoices invoice on invoice.id = line.invoice_id;

comment on view setoff.proposal_invoices is 'The invoices that each proposal settles.';
comment on column setoff.proposal_invoices.proposal_id is 'The proposal.';
comment on column setoff.proposal_invoices.invoice_id is 'The id in setoff.invoices.';
comment on column setoff.proposal_invoices.number is 'The number that the seller gave the invoice.';
comment on column setoff.proposal_invoices.debtor is 'The company that pays.';
comment on column setoff.proposal_invoices.creditor is 'The company that is paid.';
comment on column setoff.proposal_invoices.currency is 'ISO 4217 code.';
comment on column setoff.proposal_invoices.amount is 'What is settled: less than open_amount only in a partial proposal.';
comment on column setoff.proposal_invoices.open_amount is 'What was open when the proposal was made.';

create view setoff.proposal_positions as
select held.proposal_id, company.code as company, proposal.currency,
  setoff_private.major_units(held.pays, proposal.currency) as pays,
  setoff_private.major_units(held.collects, proposal.currency) as collects,
  setoff_private.major_units(held.net_position, proposal.currency) as net_position
from setoff_private.proposal_positions held
join setoff_private.proposals proposal on proposal.id = held.proposal_id
join setoff_private.companies company on company.id = held.company_id;

comment on view setoff.proposal_positions is 'What each proposal means for each company that it touches.';
comment on column setoff.proposal_positions.proposal_id is 'The proposal.';
comment on column setoff.proposal_positions.company is 'The company.';
comment on column setoff.proposal_positions.currency is 'ISO 4217 code.';
comment on column setoff.proposal_positions.pays is 'Its debts that are settled.';
comment on column setoff.proposal_positions.collects is 'Its claims that are settled.';
comment on column setoff.proposal_positions.net_position is 'collects less pays: a loan if negative, else a payout.';

create view setoff.proposal_history as
select id, proposal_id, status, changed_at, note from setoff_private.proposal_history;

comment on view setoff.proposal_history is 'Every status that each proposal has had. Rows are only ever added.';
comment on column setoff.proposal_history.id is 'The order of the changes.';
comment on column setoff.proposal_history.proposal_id is 'The proposal.';
comment on column setoff.proposal_history.status is 'The status that it took.';
comment on column setoff.proposal_history.changed_at is 'When.';
comment on column setoff.proposal_history.note is 'What caused the change, or the operator''s --note.';

create view setoff.withdrawals as
select proposal_id, invoice_id, cause from setoff_private.withdrawals;

comment on view setoff.withdrawals is 'The invoices that each withdrawal took out of consideration.';
comment on column setoff.withdrawals.proposal_id is 'The proposal that the withdrawal made.';
comment on column setoff.withdrawals.invoice_id is 'The id in setoff.invoices.';
comment on column setoff.withdrawals.cause is
  'invoice if it was named, company if one of its companies was, changed if it was no longer as the run had seen it.';
