create table setoff_private.feeds (
  id integer generated always as identity primary key,
  name text not null,
  account text not null,
  location text not null,
  attempted_at timestamptz not null,
  succeeded_at timestamptz,
  failure text,
  unique (name, account)
);

-- A feed's cursor. What a mark means is its provider's business.
create table setoff_private.feed_marks (
  feed_id integer not null references setoff_private.feeds,
  name text not null,
  value text not null,
  primary key (feed_id, name)
);

create view setoff.feeds as
select name, location, attempted_at, succeeded_at, failure from setoff_private.feeds;

comment on view setoff.feeds is 'Each drop folder or provider account that has been pulled, and how its last pull ended.';
comment on column setoff.feeds.name is 'The kind of feed, as given to setoff feed pull.';
comment on column setoff.feeds.location is 'The folder, or the address of the provider.';
comment on column setoff.feeds.attempted_at is 'When the last pull began.';
comment on column setoff.feeds.succeeded_at is 'When a pull last ran to its end.';
comment on column setoff.feeds.failure is 'Why the last pull failed; null if it did not.';
