-- The nightly job: its timetable, and one row for each night that a scheduler took up.

create table setoff_private.timetable (
  only_row boolean primary key default true check (only_row),
  cron text not null,
  time_zone text not null,
  -- No night before this is owed.
  since timestamptz not null
);

create table setoff_private.nights (
  due_at timestamptz primary key,
  status text not null check (status in ('running', 'succeeded', 'failed')),
  attempts integer not null check (attempts > 0),
  started_at timestamptz not null,
  finished_at timestamptz,
  retry_at timestamptz check ((retry_at is null) = (status = 'succeeded')),
  run_id integer unique references setoff_private.runs check ((run_id is not null) = (status = 'succeeded')),
  error text check (error is not null or status <> 'failed')
);

create view setoff.nights as
select night.due_at, case when dead then 'failed' else night.status end as status, night.attempts, night.started_at,
  night.finished_at, night.retry_at, night.run_id,
  case when dead then 'its process was stopped, or lost the database, before the night ended' else night.error end
    as error
from setoff_private.nights night, lateral (
  select night.status = 'running' and not exists (
    select from pg_locks
    where locktype = 'advisory' and granted and objsubid = 1
      and (classid::bigint << 32 | objid::bigint) = hashtextextended('setoff:night', 0)
      and database = (select oid from pg_database where datname = current_database())
  ) as dead
) liveness;

comment on view setoff.nights is 'Each night that setoff schedule took up. After downtime only the latest has a row.';
comment on column setoff.nights.due_at is 'When the timetable called for it.';
comment on column setoff.nights.status is 'running, succeeded or failed.';
comment on column setoff.nights.attempts is 'How many times it was begun.';
comment on column setoff.nights.started_at is 'When the last attempt began.';
comment on column setoff.nights.finished_at is 'When the last attempt ended; null while it runs, or if it was killed.';
comment on column setoff.nights.retry_at is 'The earliest time of another attempt; null once it has succeeded.';
comment on column setoff.nights.run_id is 'The run that made its proposals.';
comment on column setoff.nights.error is 'Why it last failed. On a night that succeeded: the feeds it had to do without.';
