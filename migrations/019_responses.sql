-- What a company said of an invoice in a Peppol invoice response or a French status message. It cites the invoice by its
-- number and parties, each party under all the ids that the message gives it.
create table setoff_private.responses (
  number text collate "C" not null,
  issue_date date,
  is_credit boolean,
  seller_ids jsonb not null,
  buyer_ids jsonb not null,
  sender text check (sender in ('seller', 'buyer')),
  says text not null check (says in ('accepted', 'queried', 'refused', 'paid')),
  -- The message's own day, and time if it gives one.
  said_at text,
  batch_id integer not null references setoff_private.batches
);
create index on setoff_private.responses (number);
create index on setoff_private.responses (batch_id);

create view setoff_private.live_responses as
select response.* from setoff_private.responses response
join setoff_private.batches batch on batch.id = response.batch_id and batch.undone_at is null;
