-- The program alone says which ids look alike. It stores each company's key here, and fills in those that are null.
drop function setoff_private.loose_id cascade;
alter table setoff_private.companies add spelling_key text collate "C";
create index on setoff_private.companies (spelling_key);
