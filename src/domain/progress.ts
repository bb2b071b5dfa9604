/** Hears what long work is doing; `done` and `total` count whatever that step counts. */
export type Progress = (step: string, done?: number, total?: number) => void;
