-- What needs a person. Each kind has a partial index, so that asking costs little on a ledger of millions.

-- Of something rejected: the later batch that read its file again and did not reject it.
alter table setoff_private.set_aside add reread_in integer;

create index set_aside_rejected on setoff_private.set_aside (id) where outcome = 'rejected' and not undone;
create index payments_doubtful on setoff_private.payments (id) where status in ('overpaid', 'conflict');
create index invoices_stranded on setoff_private.invoices (id) where mark in ('refused', 'replaced') and paid + settled > 0;

-- A person has seen to it. That holds for as long as the amount is the same, and it does not happen again.
create table setoff_private.dismissals (
  kind text not null,
  id integer not null,
  amount numeric,
  dismissed_at timestamptz not null default now(),
  primary key (kind, id)
);

create view setoff_private.standing_rejections as
select id, source, place, reason from setoff_private.set_aside
where outcome = 'rejected' and not undone
  and (reread_in is null or reread_in in (select id from setoff_private.batches where undone_at is not null));

create view setoff.attention as
select item.kind, item.id, detail, currency, item.amount, dismissed_at
from (
  select case when place is null then 'rejected_file' else 'rejected_row' end as kind, id,
    concat_ws(', ', source, place) || ': ' || reason as detail, null::text collate "C" as currency, null::numeric as amount,
    null::timestamptz as since
  from setoff_private.standing_rejections
  union all
  select case when outcome = 'held' then 'held_document' else 'conflicting_document' end, id,
    concat_ws(', ', source, place) || ': ' || reason, currency, setoff_private.major_units(amount, currency), null
  from setoff_private.set_aside where status = 'pending' and outcome in ('held', 'conflict') and not undone
  union all
  select 'unmatched_payment', id, format('for invoice %s (%s): %s', number, concat_ws(', ', source, place), reason),
    currency, amount, null
  from setoff_private.payments where status = 'unmatched'
  union all
  select case
      when payment.status = 'conflict' then 'conflicting_payment'
      when coalesce(successor.settled, invoice.settled) > 0 then 'settled_and_paid'
      else 'overpayment'
    end, payment.id,
    format('for invoice %s (%s): %s', payment.number, concat_ws(', ', payment.source, payment.place), reason),
    payment.currency, payment.amount - applied, null
  from setoff_private.payments payment
  left join setoff_private.invoices invoice on invoice.id = payment.invoice_id
  left join setoff_private.invoices successor on successor.id = invoice.successor_id
  where payment.status in ('overpaid', 'conflict')
  union all
  select 'stranded_money', id,
    format('invoice %s of %s is %s, and %s', number, (select code from setoff_private.companies where id = seller_id), mark,
      coalesce('its successor, invoice id ' || successor_id || ', is for less than was settled', 'has no successor')),
    currency, setoff_private.major_units(paid + settled, currency), null
  from setoff_private.invoices where mark in ('refused', 'replaced') and paid + settled > 0
  union all
  select 'failed_feed', id, format('%s at %s: %s', name, location, failure), null, null, attempted_at
  from setoff_private.feeds where failure is not null
) item
left join setoff_private.dismissals dismissal
  on (dismissal.kind, dismissal.id) = (item.kind, item.id) and dismissal.amount is not distinct from item.amount
    and (since is null or since <= dismissed_at);

comment on view setoff.attention is 'What setoff status lists as needing a person, apart from outdated proposals.';
comment on column setoff.attention.kind is 'Such as rejected_file, held_document, unmatched_payment or settled_and_paid.';
comment on column setoff.attention.id is
  'With the kind, it names the item. A document, a payment or, for stranded_money, an invoice has this id in its own view.';
comment on column setoff.attention.detail is 'Where it is, and what is wrong.';
comment on column setoff.attention.currency is 'ISO 4217 code, if it is known.';
comment on column setoff.attention.amount is 'The money in question, if it is known.';
comment on column setoff.attention.dismissed_at is 'When a person dismissed it; null while it waits.';
