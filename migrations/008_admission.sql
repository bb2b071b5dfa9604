-- What stands of the documents is worked out from all that is known of them, so that any batch can be taken back.
-- Columns that are called derived here are written by the review in src/ledger/admission alone.

-- False until the rules have been over the data of an earlier release, which opening the ledger sees to.
alter table setoff_private.ledger add reviewed boolean not null default true;
update setoff_private.ledger set reviewed = not exists (select from setoff_private.batches);

alter table setoff_private.batches
  drop constraint batches_kind_check,
  add check (kind in ('documents', 'release', 'payments', 'companies', 'aliases', 'repayments')),
  alter created_at set default clock_timestamp(),
  add undone_at timestamptz,
  -- Null on a batch from before the journal.
  add actor text,
  -- The headers of each table that it read as invoices.
  add layouts text[];

-- A batch read something that an earlier one had brought, and so kept no copy of its own.
create table setoff_private.reliances (
  on_batch_id integer references setoff_private.batches,
  batch_id integer references setoff_private.batches,
  primary key (on_batch_id, batch_id)
);

alter table setoff_private.companies
  add named_in integer,
  -- Only undone batches ever named it.
  add forgotten boolean not null default false;

-- Each company with the one that it was merged into, or itself.
create view setoff_private.survivors as
select company.id, coalesce(alias.company_id, company.id) as survivor_id
from setoff_private.companies company left join setoff_private.aliases alias using (code);

alter table setoff_private.set_aside
  drop constraint set_aside_outcome_check,
  add check (outcome in ('added', 'duplicate', 'conflict', 'held', 'no-debt', 'rejected')),
  drop constraint set_aside_fingerprint_key,
  alter fingerprint drop not null,
  -- Whether the rules have a say on it. Then outcome, status, reason and invoice_id are derived.
  add is_claim boolean not null default false,
  add doubt text,
  add refused boolean,
  add numbered_by_day boolean,
  add reported_by text check (reported_by in ('seller', 'buyer')),
  add is_balance boolean,
  add decision text check (decision in ('released', 'dismissed')),
  add key_hash integer,
  add likeness integer,
  add undone boolean not null default false;
create unique index on setoff_private.set_aside (fingerprint) where not undone and fingerprint is not null;
create index on setoff_private.set_aside (key_hash) where is_claim;
create index on setoff_private.set_aside (likeness) where is_claim;
create index on setoff_private.set_aside (number) where is_claim;
drop index setoff_private.set_aside_transmission_idx;
create index on setoff_private.set_aside (transmission) where is_claim and transmission is not null;

alter table setoff_private.invoices
  drop constraint invoices_mark_check,
  add check (mark in ('disputed', 'cancelled', 'refused', 'replaced', 'undone')),
  add likeness integer,
  -- The document that it was made from, where the row alone does not say all of it.
  add document_id integer,
  add numbered_by_day boolean,
  add reported_by text check (reported_by in ('seller', 'buyer')),
  -- What a person said. mark is derived from it.
  add given_mark text check (given_mark in ('disputed', 'cancelled')),
  add given_reason text,
  -- Derived: the row that now stands for this one's debt.
  add successor_id integer,
  -- Derived: the part of settled that came from predecessors, or below zero what went to the successor.
  add carried bigint not null default 0,
  -- Derived: the part of paid that only an open-items list shows.
  add paid_by_list bigint not null default 0,
  -- Derived: an undecided conflict keeps it out of runs.
  add contested boolean not null default false,
  -- Derived: what each side's books last showed as open.
  add seller_figure bigint,
  add buyer_figure bigint,
  add constraint never_unsettled check (settled >= carried);

drop index setoff_private.invoices_key;
create unique index invoices_key on setoff_private.invoices (
  number, seller_id, is_credit, coalesce(issue_date, '-infinity'),
  (case when mark in ('refused', 'replaced', 'undone') then id else 0 end)
);
drop index setoff_private.invoices_unspent_credits;
create index invoices_likeness on setoff_private.invoices (likeness);
create index invoices_document on setoff_private.invoices (document_id) where document_id is not null;
create index invoices_successor on setoff_private.invoices (successor_id) where successor_id is not null;

drop trigger settle_only_open_invoices on setoff_private.invoices;
create trigger settle_only_open_invoices before update of settled on setoff_private.invoices
for each row when (new.settled - new.carried > old.settled - old.carried and old.mark is not null)
execute function setoff_private.refuse_settlement();

-- Finds the credit notes that name an invoice: from the hash of its key to their likeness.
create table setoff_private.credit_references (
  key_hash integer,
  likeness integer,
  primary key (key_hash, likeness)
);

-- What the exchange system said of a file. A null number stands for all of its invoices.
create table setoff_private.notices (
  transmission text collate "C" not null,
  number text collate "C",
  sending_id text,
  says text not null check (says in ('submitted', 'accepted', 'refused', 'name-taken')),
  batch_id integer not null references setoff_private.batches
);
create index on setoff_private.notices (transmission);
create view setoff_private.live_notices as
select notice.* from setoff_private.notices notice
join setoff_private.batches batch on batch.id = notice.batch_id and batch.undone_at is null;

alter table setoff_private.payments
  drop constraint payments_status_check,
  add check (status in ('applied', 'overpaid', 'unmatched', 'duplicate', 'conflict', 'undone')),
  drop constraint payments_fingerprint_key,
  -- The batch during which it found its invoice.
  add matched_in integer;
create unique index on setoff_private.payments (fingerprint) where status <> 'undone';

-- One side of one company's open-items list.
create table setoff_private.lists (
  id integer primary key generated always as identity,
  batch_id integer not null references setoff_private.batches,
  company text collate "C" not null,
  side text not null check (side in ('seller', 'buyer')),
  as_of date not null,
  -- The batch of the list that came next.
  followed_in integer references setoff_private.batches
);
create view setoff_private.live_lists as
select list.* from setoff_private.lists list
join setoff_private.batches batch on batch.id = list.batch_id and batch.undone_at is null;

-- What a list says is open of a document: 0 if it no longer has it, and null if that could not be read.
create table setoff_private.listings (
  list_id integer not null,
  document_id integer not null,
  open_amount bigint check (open_amount >= 0),
  is_omitted boolean not null,
  -- Derived once, when the list is read: the invoice, what had been settled of it, and what was open until then.
  invoice_id integer,
  settled_then bigint,
  open_before bigint,
  primary key (document_id, list_id)
);
create index on setoff_private.listings (list_id);

-- Alike for ids that differ only in case, spaces or a VAT number's country.
create function setoff_private.loose_id(code text) returns text language sql immutable parallel safe
return lower(replace(
  case when length(code) >= 10 and code collate "C" >= 'A' and substr(code, 3, 1) collate "C" between '0' and '9' then substr(code, 3) else code end
    collate "C", ' ', ''));
create index on setoff_private.companies (setoff_private.loose_id(code));

-- The data of the first release.

insert into setoff_private.notices
select transmission, nullif(number, ''), null, 'refused', batch_id from setoff_private.refusals;

update setoff_private.invoices set given_mark = mark, given_reason = mark_reason
where mark = 'cancelled' or (mark = 'disputed' and mark_reason is distinct from
  'the exchange system refused an invoice with this number; reopen it if that was sent again');

update setoff_private.invoices invoice set document_id = document.id
from setoff_private.set_aside document
where document.status = 'released' and invoice.status <> 'replaced' and invoice.batch_id > document.batch_id
  and (invoice.number, invoice.source, invoice.amount) = (document.number, document.source, abs(document.amount))
  and invoice.place is not distinct from document.place;

update setoff_private.set_aside document set
  is_claim = true,
  fingerprint = null,
  refused = outcome = 'no-debt' and transmission is null,
  doubt = case
    when outcome = 'no-debt' then 'it was read as refused, so nothing else was checked'
    when outcome = 'held' and reason <> 'it is, or corrects, an invoice that the exchange system refused' then reason
  end,
  decision = case
    when status = 'released' and exists (select from setoff_private.invoices where document_id = document.id) then 'released'
    when status in ('released', 'dismissed') then 'dismissed'
  end
where number is not null and (outcome in ('duplicate', 'conflict', 'held') or (outcome = 'no-debt' and reason ~ '^refused|refused it$'));

-- A replaced invoice is out for good, and one that stands beside a refusal of its number was let in by a person.
with decided as (
  select invoice.*, seller.code as seller, buyer.code as buyer,
    nextval(pg_get_serial_sequence('setoff_private.set_aside', 'id')) as new_id
  from setoff_private.invoices invoice
  join setoff_private.companies seller on seller.id = seller_id
  join setoff_private.companies buyer on buyer.id = case when is_credit then creditor_id else debtor_id end
  where document_id is null and batch_id is not null and (status = 'replaced' or (
    transmission is null and (mark is null or given_mark is not null) and exists (
      select from setoff_private.refused_invoices refused
      where refused.number = invoice.number and refused.seller = seller.code)))
), kept as (
  insert into setoff_private.set_aside (id, batch_id, outcome, reason, is_claim, decision, source, place, number, seller,
    buyer, currency, amount, issue_date, due_date, transmission, corrects)
  overriding system value
  select new_id, batch_id, 'added', '', true, case when status = 'replaced' then 'dismissed' else 'released' end,
    coalesce(source, ''), place, number, seller, buyer, currency, case when is_credit then -amount else amount end,
    issue_date, due_date, transmission, corrects
  from decided
)
update setoff_private.invoices set document_id = decided.new_id from decided where decided.id = invoices.id;

drop table setoff_private.refusals, setoff_private.refused_invoices;

-- The views.

create or replace view setoff.companies as
select code as company, name, member, iban, bic from setoff_private.companies company
where not forgotten and not exists (select from setoff_private.aliases alias where alias.code = company.code);

create or replace view setoff.credit_limits as
select company.code as company, credit_limit.currency,
  setoff_private.major_units(credit_limit.amount, credit_limit.currency) as credit_limit
from setoff_private.credit_limits credit_limit
join setoff_private.companies company on company.id = credit_limit.company_id
where not exists (select from setoff_private.aliases alias where alias.code = company.code);

create or replace view setoff.invoices as
select invoice.id, invoice.number, debtor.code as debtor, creditor.code as creditor, invoice.currency,
  setoff_private.major_units(invoice.amount, invoice.currency) as amount,
  setoff_private.major_units(invoice.open_amount, invoice.currency) as open_amount,
  setoff_private.major_units(invoice.paid, invoice.currency) as paid,
  setoff_private.major_units(invoice.credited, invoice.currency) as credited,
  setoff_private.major_units(invoice.settled, invoice.currency) as settled,
  invoice.status, invoice.mark_reason as status_reason, invoice.is_credit as is_credit_note,
  invoice.issue_date, invoice.due_date, invoice.batch_id, invoice.source, invoice.place, invoice.warning,
  invoice.contested as in_conflict, invoice.successor_id
from setoff_private.invoices invoice
join setoff_private.companies debtor on debtor.id = invoice.debtor_id
join setoff_private.companies creditor on creditor.id = invoice.creditor_id
where invoice.status <> 'undone';
comment on column setoff.invoices.paid is 'Paid outside the clearing, according to payments files and open-items lists.';
comment on column setoff.invoices.in_conflict is 'Whether an undecided conflict keeps it out of runs.';
comment on column setoff.invoices.successor_id is
  'Of a refused or replaced invoice: the one that took its place, and with it what was paid or settled.';

create view setoff.undone_invoices as
select invoice.id, invoice.number, debtor.code as debtor, creditor.code as creditor, invoice.currency,
  setoff_private.major_units(invoice.amount, invoice.currency) as amount, invoice.is_credit as is_credit_note,
  invoice.batch_id, invoice.source, invoice.place
from setoff_private.invoices invoice
join setoff_private.companies debtor on debtor.id = invoice.debtor_id
join setoff_private.companies creditor on creditor.id = invoice.creditor_id
where invoice.status = 'undone';
comment on view setoff.undone_invoices is 'The invoices of batches that were undone, which setoff.invoices no longer has.';
comment on column setoff.undone_invoices.id is 'The id that it had, which earlier proposals may cite.';
comment on column setoff.undone_invoices.number is 'The number that the seller gave it.';
comment on column setoff.undone_invoices.debtor is 'The company that was to pay.';
comment on column setoff.undone_invoices.creditor is 'The company that was to be paid.';
comment on column setoff.undone_invoices.currency is 'ISO 4217 code.';
comment on column setoff.undone_invoices.amount is 'What was said to be owed.';
comment on column setoff.undone_invoices.is_credit_note is 'Whether the document was a credit note.';
comment on column setoff.undone_invoices.batch_id is 'The batch that brought it in.';
comment on column setoff.undone_invoices.source is 'The file, with !/ before each archive member.';
comment on column setoff.undone_invoices.place is 'Where in the source, such as line 12.';

create or replace view setoff.batches as
select id, kind, label, created_at, added + duplicates + conflicts + held + no_debt + rejected as read,
  added, duplicates, conflicts, held, no_debt, rejected,
  case when undone_at is null then 'applied' else 'undone' end as status, undone_at, actor
from setoff_private.batches;
comment on column setoff.batches.kind is 'documents, release, payments, companies, aliases or repayments.';
comment on column setoff.batches.status is 'applied, or undone.';
comment on column setoff.batches.undone_at is 'When it was undone.';
comment on column setoff.batches.actor is 'Who made it; null if it is older than the journal.';

create or replace view setoff.documents as
select id, outcome, status, reason, source, place, number, seller, seller_name, buyer, buyer_name, currency,
  setoff_private.major_units(amount, currency) as amount, issue_date, due_date, invoice_id, batch_id, decided_at
from setoff_private.set_aside
where outcome not in ('added', 'duplicate') and not undone;
comment on column setoff.documents.invoice_id is 'The invoice that it conflicts with, or is likely a duplicate of.';

create or replace view setoff.document_sources as
select document_id, sighting.source, sighting.place, sighting.batch_id from setoff_private.sightings sighting
join setoff_private.set_aside document on document.id = document_id and not document.undone;

create or replace view setoff.payments as
select id, status, reason,
  coalesce((select successor_id from setoff_private.invoices where id = invoice_id), invoice_id) as invoice_id,
  number, creditor, debtor, currency, amount, applied, amount - applied as unapplied, paid_on, reference, batch_id,
  source, place
from setoff_private.payments
where status not in ('duplicate', 'undone');
