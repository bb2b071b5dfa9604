-- Where seller and buyer disagree, and what each run had to leave out.

create view setoff.reconciliation as
with compared as (
  select invoice.*, case
      when contested or seller_figure <> buyer_figure then 'different'
      when seller_figure = buyer_figure then 'matched'
      when seller_figure is not null then 'seller_only'
      when buyer_figure is not null then 'buyer_only'
      else 'no_side'
    end as agreement
  from setoff_private.invoices invoice
  where status in ('open', 'disputed') or (mark is null and seller_figure <> buyer_figure)
), one_sided as (
  -- One side's credit note may be the other's invoice, so sides are told apart by the way that the money moves.
  select id, number, debtor_id, creditor_id, currency, coalesce(seller_figure, buyer_figure) as figure,
    (agreement = 'seller_only') <> is_credit as by_creditor,
    row_number() over (
      partition by debtor_id, creditor_id, currency, coalesce(seller_figure, buyer_figure),
        (agreement = 'seller_only') <> is_credit
      order by issue_date, id) as turn
  from compared where agreement in ('seller_only', 'buyer_only')
), paired as (
  select id, nth_value(id, 2) over pair is not null as is_paired,
    case when by_creditor then first_value(id) over pair else last_value(id) over pair end as other_id,
    case when by_creditor then first_value(number) over pair else last_value(number) over pair end as other_number
  from one_sided
  window pair as (
    partition by debtor_id, creditor_id, currency, figure, turn order by by_creditor
    rows between unbounded preceding and unbounded following)
)
select compared.id as invoice_id, agreement as status, compared.number, debtor.code as debtor, creditor.code as creditor,
  currency, issue_date, is_credit as is_credit_note,
  setoff_private.major_units(seller_figure, currency) as seller_amount,
  setoff_private.major_units(buyer_figure, currency) as buyer_amount,
  setoff_private.major_units(open_amount, currency) as open_amount,
  other_id as likely_pair_id, other_number as likely_pair_number
from compared
join setoff_private.companies debtor on debtor.id = debtor_id
join setoff_private.companies creditor on creditor.id = creditor_id
left join paired on paired.id = compared.id and is_paired;
comment on view setoff.reconciliation is 'What seller and buyer each show of every invoice that is open, or on which they differ.';
comment on column setoff.reconciliation.invoice_id is 'The id in setoff.invoices.';
comment on column setoff.reconciliation.status is
  'matched, different, seller_only, buyer_only, or no_side when it came from nobody''s named books.';
comment on column setoff.reconciliation.number is 'Its number, as the first side to report it wrote it.';
comment on column setoff.reconciliation.debtor is 'The company that pays.';
comment on column setoff.reconciliation.creditor is 'The company that is paid.';
comment on column setoff.reconciliation.currency is 'ISO 4217 code.';
comment on column setoff.reconciliation.issue_date is 'The document''s date, if it gave one.';
comment on column setoff.reconciliation.is_credit_note is 'Whether it is a credit note, whose seller is the debtor.';
comment on column setoff.reconciliation.seller_amount is 'What the seller''s books last showed as open; null if they never had it.';
comment on column setoff.reconciliation.buyer_amount is 'The same of the buyer''s books.';
comment on column setoff.reconciliation.open_amount is 'What the ledger has open.';
comment on column setoff.reconciliation.likely_pair_id is
  'An invoice that only the other side has, between the same companies and for the same amount.';
comment on column setoff.reconciliation.likely_pair_number is 'That invoice''s number.';

create table setoff_private.left_out (
  run_id integer not null references setoff_private.runs,
  currency text collate "C" not null,
  reason text not null,
  invoices integer not null,
  amount numeric not null,
  primary key (run_id, currency, reason)
);

create view setoff.left_out as
select run_id, currency, reason, invoices, setoff_private.major_units(amount, currency) as amount
from setoff_private.left_out;
comment on view setoff.left_out is 'The debt that each run could not choose from, by the first reason that applies.';
comment on column setoff.left_out.run_id is 'The run.';
comment on column setoff.left_out.currency is 'ISO 4217 code.';
comment on column setoff.left_out.reason is 'held, disputed, conflict, reserved, unmatched, membership, dates or amount.';
comment on column setoff.left_out.invoices is 'How many invoices, or held documents.';
comment on column setoff.left_out.amount is 'What is open of them.';

create index invoices_disputed on setoff_private.invoices (currency) where mark = 'disputed';
