-- The journal: who changed what, and when. An undo reads it to learn what there was before.

create sequence setoff_private.change_ids as integer;

create table setoff_private.journal (
  id bigint primary key generated always as identity,
  change_id integer not null,
  changed_at timestamptz not null,
  actor text not null,
  action text not null,
  subject text not null,
  subject_id text not null,
  before jsonb,
  after jsonb,
  batch_id integer,
  proposal_id integer,
  note text
);
create index on setoff_private.journal (batch_id) where batch_id is not null;
create index on setoff_private.journal (subject, subject_id);

create trigger append_only before update or delete or truncate on setoff_private.journal
for each statement execute function setoff_private.refuse_change();

create view setoff.journal as
select id, change_id, changed_at, actor, action, subject, subject_id, before, after, batch_id, proposal_id, note
from setoff_private.journal;
comment on view setoff.journal is 'Every change, with a row for each thing that it changed. Rows are only ever added.';
comment on column setoff.journal.id is 'The order of the rows.';
comment on column setoff.journal.change_id is 'Shared by the rows of one change, which is one transaction.';
comment on column setoff.journal.changed_at is 'When.';
comment on column setoff.journal.actor is 'Who: SETOFF_ACTOR, or else the system user.';
comment on column setoff.journal.action is 'What was done, such as ingest, confirm or undo.';
comment on column setoff.journal.subject is 'The kind of thing that changed, such as batch, invoice, company or proposal.';
comment on column setoff.journal.subject_id is 'Its id in the view of that kind.';
comment on column setoff.journal.before is 'The values that changed, as they were; null for something new.';
comment on column setoff.journal.after is 'The same values afterwards; null for something removed.';
comment on column setoff.journal.batch_id is 'The batch that caused it. What a batch added has its batch_id, and no row here.';
comment on column setoff.journal.proposal_id is 'The proposal that caused it. Its invoices are in setoff.proposal_invoices.';
comment on column setoff.journal.note is 'The operator''s --note, or the reason.';
