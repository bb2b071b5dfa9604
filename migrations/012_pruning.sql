-- The contents of a proposal that nobody was ever bound by can be dropped. Its figures and its history stay.

create table setoff_private.prunings (
  proposal_id integer primary key references setoff_private.proposals,
  pruned_at timestamptz not null default clock_timestamp()
);

create trigger append_only before update or delete or truncate on setoff_private.prunings
for each statement execute function setoff_private.refuse_change();

create view setoff_private.prunable_proposals as
select id, created_at from setoff_private.proposals proposal
where status in ('cancelled', 'superseded')
  and not exists (select from setoff_private.prunings where proposal_id = proposal.id)
  and not exists (
    select from setoff_private.proposal_history where proposal_id = proposal.id and status in ('published', 'confirmed'));

-- Call this on every table that has a proposal's bulk under a column proposal_id. Only a pruning may then delete from it.
create procedure setoff_private.holds_proposal_contents(name text) language plpgsql as $$
begin
  execute format(
    'create or replace trigger append_only before update or truncate on setoff_private.%I
     for each statement execute function setoff_private.refuse_change()', name);
  execute format(
    'create trigger only_pruning_deletes before delete on setoff_private.%I
     for each statement when (pg_trigger_depth() = 0) execute function setoff_private.refuse_change()', name);
end $$;

call setoff_private.holds_proposal_contents('proposal_invoices');
call setoff_private.holds_proposal_contents('proposal_positions');
call setoff_private.holds_proposal_contents('proposal_snapshots');

create view setoff_private.content_tables as
select relname::text as name from pg_trigger join pg_class on pg_class.oid = tgrelid
where tgname = 'only_pruning_deletes' and relnamespace = (select oid from pg_namespace where nspname = 'setoff_private');

create function setoff_private.apply_pruning() returns trigger language plpgsql as $$
declare
  contents text;
begin
  if not exists (select from setoff_private.prunable_proposals where id = new.proposal_id) then
    raise check_violation using message = format('proposal %s cannot be pruned', new.proposal_id);
  end if;
  for contents in select name from setoff_private.content_tables loop
    -- The loans without a limit are among the figures.
    execute format('delete from setoff_private.%I where proposal_id = $1 %s', contents,
      case when contents = 'proposal_snapshots' then 'and part <> ''unlimited_loans''' end) using new.proposal_id;
  end loop;
  return new;
end $$;

create trigger apply_pruning before insert on setoff_private.prunings
for each row execute function setoff_private.apply_pruning();

create view setoff.pruned_proposals as select proposal_id, pruned_at from setoff_private.prunings;
comment on view setoff.pruned_proposals is 'Proposals that kept their figures, but no longer have invoices or positions.';
comment on column setoff.pruned_proposals.proposal_id is 'The proposal.';
comment on column setoff.pruned_proposals.pruned_at is 'When its contents were dropped.';
