-- Every batch that was read, and whatever in it did not become an invoice.

create table setoff_private.batches (
  id integer primary key generated always as identity,
  kind text not null check (kind in ('documents', 'release', 'payments', 'companies', 'aliases')),
  label text not null,
  created_at timestamptz not null default now(),
  added integer not null default 0,
  duplicates integer not null default 0,
  conflicts integer not null default 0,
  held integer not null default 0,
  no_debt integer not null default 0,
  rejected integer not null default 0
);

-- A duplicate is kept only when it came in another transmission, since it takes over if the first is refused.
create table setoff_private.set_aside (
  id integer primary key generated always as identity,
  -- Of what the document says, so that reading it again adds no row.
  fingerprint bytea not null unique,
  batch_id integer not null references setoff_private.batches,
  outcome text not null check (outcome in ('duplicate', 'conflict', 'held', 'no-debt', 'rejected')),
  status text check (status in ('pending', 'released', 'dismissed', 'refused')),
  decided_at timestamptz,
  reason text not null,
  invoice_id integer references setoff_private.invoices,
  awaits_alias boolean,
  source text not null,
  place text,
  number text collate "C",
  seller text collate "C",
  seller_name text,
  buyer text collate "C",
  buyer_name text,
  currency text collate "C",
  amount bigint,
  issue_date date,
  due_date date,
  warning text,
  transmission text collate "C",
  corrects jsonb
);
create index on setoff_private.set_aside (transmission) where status = 'pending';
create index on setoff_private.set_aside (invoice_id) where status = 'pending';

create table setoff_private.sightings (
  document_id integer not null references setoff_private.set_aside,
  batch_id integer not null references setoff_private.batches,
  source text not null,
  place text
);
create unique index on setoff_private.sightings (document_id, hashtextextended(source || coalesce(place, ''), 0));

-- An empty number stands for the whole transmission.
create table setoff_private.refusals (
  transmission text collate "C",
  number text collate "C",
  batch_id integer not null references setoff_private.batches,
  primary key (transmission, number)
);

-- What the refused transmissions are known to have held. Year 0 is no date.
create table setoff_private.refused_invoices (
  number text collate "C",
  seller text collate "C",
  year integer,
  batch_id integer not null references setoff_private.batches,
  primary key (number, seller, year)
);

-- Amounts are in major units here, because a row need not name its currency.
create table setoff_private.payments (
  id integer primary key generated always as identity,
  fingerprint bytea not null unique,
  -- What tells it from the other payments of its invoice.
  identity bytea not null,
  batch_id integer not null references setoff_private.batches,
  status text not null check (status in ('applied', 'overpaid', 'unmatched', 'duplicate', 'conflict')),
  reason text,
  invoice_id integer references setoff_private.invoices,
  applied numeric not null default 0,
  source text not null,
  place text,
  number text collate "C" not null,
  creditor text collate "C",
  debtor text collate "C",
  issue_date date,
  currency text collate "C",
  amount numeric not null check (amount > 0),
  paid_on date,
  reference text
);
create index on setoff_private.payments (invoice_id);
create index on setoff_private.payments (id) where status = 'unmatched';

create view setoff.batches as
select id, kind, label, created_at, added + duplicates + conflicts + held + no_debt + rejected as read,
  added, duplicates, conflicts, held, no_debt, rejected
from setoff_private.batches;

comment on view setoff.batches is 'Each ingest, import and release, with what became of everything it read.';
comment on column setoff.batches.id is 'The batch_id of other views.';
comment on column setoff.batches.kind is 'documents, release, payments, companies or aliases.';
comment on column setoff.batches.label is 'The paths or the feed that it read.';
comment on column setoff.batches.created_at is 'When it began.';
comment on column setoff.batches.read is 'Documents or rows in all: the sum of the six counts that follow.';
comment on column setoff.batches.added is 'Taken into the ledger.';
comment on column setoff.batches.duplicates is 'Already known, so nothing changed.';
comment on column setoff.batches.conflicts is 'At odds with what is known, and kept aside.';
comment on column setoff.batches.held is 'Waiting for a person, an alias or, for payments, their invoice.';
comment on column setoff.batches.no_debt is 'Documents that make no debt.';
comment on column setoff.batches.rejected is 'Unreadable or unusable.';

create view setoff.documents as
select id, outcome, status, reason, source, place, number, seller, seller_name, buyer, buyer_name, currency,
  setoff_private.major_units(amount, currency) as amount, issue_date, due_date, invoice_id, batch_id, decided_at
from setoff_private.set_aside
where outcome <> 'duplicate';

comment on view setoff.documents is 'Every document or row that was set aside, once however often it was read.';
comment on column setoff.documents.id is 'What documents release and documents dismiss take.';
comment on column setoff.documents.outcome is 'held, conflict, no-debt or rejected.';
comment on column setoff.documents.status is
  'Of a held or conflicting one: pending, released, dismissed, or refused by the exchange system.';
comment on column setoff.documents.reason is 'Why it was set aside.';
comment on column setoff.documents.source is 'The file it was first read from, with !/ before each archive member.';
comment on column setoff.documents.place is 'Where in the source, such as line 12.';
comment on column setoff.documents.number is 'The number that the seller gave it.';
comment on column setoff.documents.seller is 'The seller''s id, if it gave one.';
comment on column setoff.documents.seller_name is 'The seller''s name as printed.';
comment on column setoff.documents.buyer is 'The buyer''s id, if it gave one.';
comment on column setoff.documents.buyer_name is 'The buyer''s name as printed.';
comment on column setoff.documents.currency is 'ISO 4217 code.';
comment on column setoff.documents.amount is 'What the buyer would owe the seller, negative for a credit.';
comment on column setoff.documents.issue_date is 'The document''s date.';
comment on column setoff.documents.due_date is 'Its first due date.';
comment on column setoff.documents.invoice_id is 'The invoice that it conflicts with.';
comment on column setoff.documents.batch_id is 'The batch that first read it.';
comment on column setoff.documents.decided_at is 'When it stopped being pending.';

create view setoff.document_sources as
select document_id, source, place, batch_id from setoff_private.sightings;

comment on view setoff.document_sources is 'Every place where a document of setoff.documents was found.';
comment on column setoff.document_sources.document_id is 'Its id there. Copies of one document share it.';
comment on column setoff.document_sources.source is 'The file, with !/ before each archive member.';
comment on column setoff.document_sources.place is 'Where in the source, such as line 12.';
comment on column setoff.document_sources.batch_id is 'The batch that first found it there.';

create view setoff.payments as
select id, status, reason, invoice_id, number, creditor, debtor, currency, amount, applied,
  amount - applied as unapplied, paid_on, reference, batch_id, source, place
from setoff_private.payments
where status <> 'duplicate';

comment on view setoff.payments is 'Payments made outside the clearing, as payments files reported them.';
comment on column setoff.payments.id is 'The ledger''s own id.';
comment on column setoff.payments.status is 'applied, overpaid, unmatched (no one invoice fits) or conflict.';
comment on column setoff.payments.reason is 'Why it was not applied in full.';
comment on column setoff.payments.invoice_id is 'The invoice that it pays.';
comment on column setoff.payments.number is 'The invoice number that the row gave.';
comment on column setoff.payments.creditor is 'The company paid, if the row named it.';
comment on column setoff.payments.debtor is 'The company paying, if the row named it.';
comment on column setoff.payments.currency is 'ISO 4217 code, from the row or else its invoice.';
comment on column setoff.payments.amount is 'What was paid.';
comment on column setoff.payments.applied is 'What it took off the invoice.';
comment on column setoff.payments.unapplied is 'What is left of the amount.';
comment on column setoff.payments.paid_on is 'The date of payment, if the row gave one.';
comment on column setoff.payments.reference is 'The payment''s own id, if the row gave one.';
comment on column setoff.payments.batch_id is 'The batch that first read it.';
comment on column setoff.payments.source is 'The file it was first read from.';
comment on column setoff.payments.place is 'Where in that file.';
