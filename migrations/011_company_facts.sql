alter table setoff_private.companies
  add column settlement_currency text collate "C",
  add column street text,
  add column building_number text,
  add column postcode text,
  add column town text,
  add column region text,
  add column country text;

create table setoff_private.company_cash (
  company_id integer not null references setoff_private.companies,
  currency text collate "C" not null,
  amount bigint not null check (amount > 0),
  primary key (company_id, currency)
);

create table setoff_private.bank_accounts (
  company_id integer not null references setoff_private.companies,
  currency text collate "C" not null,
  iban text,
  account_number text,
  bic text,
  clearing_code text,
  primary key (company_id, currency),
  check ((iban is null) <> (account_number is null)),
  check (coalesce(iban, bic, clearing_code) is not null)
);

create or replace view setoff.companies as
select code as company, name, member, iban, bic,
  settlement_currency, street, building_number, postcode, town, region, country
from setoff_private.companies company
where not forgotten and not exists (select from setoff_private.aliases alias where alias.code = company.code);

comment on column setoff.companies.iban is 'The account for payouts in every currency that has none in bank_accounts.';
comment on column setoff.companies.settlement_currency is 'ISO 4217 code of the currency in which it pays in and is paid out, if it has chosen one.';
comment on column setoff.companies.street is 'The street of its postal address.';
comment on column setoff.companies.building_number is 'The number in that street.';
comment on column setoff.companies.postcode is 'The postcode of that address.';
comment on column setoff.companies.town is 'The town of that address.';
comment on column setoff.companies.region is 'The state or province of that address.';
comment on column setoff.companies.country is 'ISO 3166 code of the country of that address.';

create view setoff.company_cash as
select company.code as company, cash.currency, setoff_private.major_units(cash.amount, cash.currency) as cash
from setoff_private.company_cash cash
join setoff_private.companies company on company.id = cash.company_id
where not exists (select from setoff_private.aliases alias where alias.code = company.code);

comment on view setoff.company_cash is 'What companies will pay in themselves.';
comment on column setoff.company_cash.company is 'The company.';
comment on column setoff.company_cash.currency is 'ISO 4217 code.';
comment on column setoff.company_cash.cash is 'The most that it will pay in.';

create view setoff.bank_accounts as
select company.code as company, account.currency, account.iban, account.account_number, account.bic, account.clearing_code
from setoff_private.bank_accounts account
join setoff_private.companies company on company.id = account.company_id
where not exists (select from setoff_private.aliases alias where alias.code = company.code);

comment on view setoff.bank_accounts is 'Accounts for one currency, which come before the IBAN in companies.';
comment on column setoff.bank_accounts.company is 'The holder.';
comment on column setoff.bank_accounts.currency is 'ISO 4217 code of the payouts that go to it.';
comment on column setoff.bank_accounts.iban is 'Null if it has none.';
comment on column setoff.bank_accounts.account_number is 'Its number, where it has no IBAN.';
comment on column setoff.bank_accounts.bic is 'Its bank.';
comment on column setoff.bank_accounts.clearing_code is 'Its bank in a national clearing system: five letters for the system, then the bank''s number.';
