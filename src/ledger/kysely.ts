// Import kysely from here. The build makes this one file of its 260, which spares every command a tenth of a second.
export * from "kysely";
