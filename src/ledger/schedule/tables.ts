export type NightOutcome = "running" | "succeeded" | "failed";

declare module "../tables.js" {
  interface Tables {
    timetable: { cron: string; time_zone: string; since: Date };
    nights: {
      due_at: Date;
      status: NightOutcome;
      attempts: number;
      started_at: Date;
      finished_at: Date | null;
      retry_at: Date | null;
      run_id: number | null;
      error: string | null;
    };
  }
}
