-- A hurdle is a third goal. Its bound is on the score, also where a budget caps it.

create or replace view setoff.proposals as
select id, run_id, revises, created_at, status, currency,
  setoff_private.major_units(total, currency) as total,
  setoff_private.major_units(settlement, currency) as settlement,
  setoff_private.major_units(financing, currency) as financing,
  setoff_private.inclusion(settlement, total) as inclusion,
  setoff_private.amplification(settlement, financing) as amplification,
  invoices, companies, goal, goal_reached, partial, strategy, seed, seconds, gap,
  case when goal ? 'inclusion' then setoff_private.major_units(bound, currency) end as financing_bound,
  case when goal ? 'budget' and not goal ? 'hurdle' then setoff_private.major_units(bound, currency) end
    as settlement_bound,
  setoff_private.major_units(preference_cost, currency) as preference_cost,
  setoff_private.major_units(pay_in, currency) as pay_in,
  setoff_private.major_units(floor(settlement - (goal ->> 'hurdle')::numeric * financing)::bigint, currency) as score,
  case when goal ? 'hurdle' then setoff_private.major_units(bound, currency) end as score_bound
from setoff_private.proposals;

comment on column setoff.proposals.goal is 'The hurdle, the inclusion or the budget that was asked for.';
comment on column setoff.proposals.settlement_bound is 'Under a budget with no hurdle: no choice settles more.';
comment on column setoff.proposals.score is 'Under a hurdle: the settlement, less the hurdle times the financing.';
comment on column setoff.proposals.score_bound is 'Under a hurdle: no choice scores more.';
