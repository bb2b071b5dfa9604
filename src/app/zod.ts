// Import zod from here. The build makes this one file of its hundred, which spares every command a tenth of a second.
export * as z from "zod";
