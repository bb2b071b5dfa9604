-- Users, approvals and a server's requests, the scheme's stored terms, and indexes for paged lists.

-- setoff_access belongs to an installation, not to its ledger: an export leaves it out, and it outlasts an import.
-- The import of an older export applies migrations again, so whatever changes this schema must be repeatable.
create schema if not exists setoff_access;

create table if not exists setoff_access.users (
  id integer generated always as identity primary key,
  email text not null,
  role text not null check (role in ('admin', 'operator', 'auditor', 'member')),
  -- Company ids as they were given. A company may get its users before its first invoice.
  companies text[] not null check ((role = 'member') = (cardinality(companies) > 0)),
  created_at timestamptz not null default now(),
  removed_at timestamptz
);
create unique index if not exists users_email on setoff_access.users (email) where removed_at is null;

create table if not exists setoff_access.tokens (
  id integer generated always as identity primary key,
  user_id integer not null references setoff_access.users,
  sha256 bytea not null unique,
  label text,
  created_at timestamptz not null default now(),
  revoked_at timestamptz
);
-- Statistics hold sample values, which any reader of the catalogue could see.
alter table setoff_access.tokens alter column sha256 set statistics 0;

create table if not exists setoff_access.approvals (
  id integer generated always as identity primary key,
  status text not null default 'pending' check (status in ('pending', 'approved', 'used', 'rejected', 'outdated')),
  operation text not null,
  input json not null,
  -- What the approver is shown, and its digest, which the change must reproduce.
  changes json not null,
  change_count integer not null,
  digest text not null,
  -- Null when it came from the shell with no token, until an operator has put a name to it.
  requester_id integer references setoff_access.users,
  requested_by text not null,
  requested_at timestamptz not null default now(),
  approver_id integer references setoff_access.users check (approver_id <> requester_id),
  decided_by text,
  decided_at timestamptz,
  note text
);
create index if not exists approvals_open on setoff_access.approvals (digest) where status in ('pending', 'approved');

create table if not exists setoff_access.approval_files (
  approval_id integer not null references setoff_access.approvals,
  field text not null,
  name text not null,
  bytes bytea not null,
  primary key (approval_id, field)
);

-- Every job, and every change that came with an idempotency key.
create table if not exists setoff_access.requests (
  id uuid primary key,
  serial bigint generated always as identity unique,
  operation text not null,
  is_job boolean not null,
  -- The user with the role and companies of that moment, so that a change of role hides earlier results.
  owner text not null,
  actor text not null,
  idempotency_key text,
  fingerprint text not null,
  -- Set in the transaction that changes the ledger.
  stored boolean not null default false,
  -- Null until it has ended.
  ending json,
  created_at timestamptz not null default now(),
  finished_at timestamptz,
  unique (actor, idempotency_key)
);
create index if not exists requests_jobs on setoff_access.requests (owner, serial) where is_job;

create table setoff_private.terms (
  name text primary key,
  value text not null
);

alter table setoff_private.journal add column authenticated boolean not null default false;
create or replace view setoff.journal as
select id, change_id, changed_at, actor, action, subject, subject_id, before, after, batch_id, proposal_id, note,
  authenticated
from setoff_private.journal;
comment on column setoff.journal.actor is 'Who: the user whose token was given, else SETOFF_ACTOR, else the system user.';
comment on column setoff.journal.authenticated is 'Whether a token proved the actor. Otherwise it is only a label.';

create index invoices_debtor on setoff_private.invoices (debtor_id, id);
create index invoices_creditor on setoff_private.invoices (creditor_id, id);
create index invoices_marked on setoff_private.invoices (mark, id) where mark is not null;
create index set_aside_listed on setoff_private.set_aside (id) where outcome not in ('added', 'duplicate') and not undone;
create index set_aside_pending on setoff_private.set_aside (id) where status = 'pending';
create index set_aside_seller on setoff_private.set_aside (seller, id) where outcome not in ('added', 'duplicate') and not undone;
create index set_aside_buyer on setoff_private.set_aside (buyer, id) where outcome not in ('added', 'duplicate') and not undone;
