export const ROLES = ["admin", "operator", "auditor", "member"] as const;
export type UserRole = (typeof ROLES)[number];

/** Who asks for an operation. */
export interface Caller {
  /** `shell` has no token. It is whoever can open the ledger itself, and so may do all but approve. */
  readonly role: UserRole | "shell";
  /** Null for the shell. */
  readonly userId: number | null;
  /** Whom the journal names: a user's e-mail address, or the shell's label. */
  readonly actor: string;
  /** The ids of the companies that a member acts for. Null for those who may see everything. */
  readonly companies: readonly string[] | null;
}

/** The roles that hold each permission. Under `own` and `send`, a member gets only its own dealings. */
export const PERMISSIONS = {
  own: ["admin", "operator", "auditor", "member"],
  send: ["admin", "operator", "member"],
  read: ["admin", "operator", "auditor"],
  operate: ["admin", "operator"],
  administer: ["admin"],
} as const satisfies Record<string, readonly UserRole[]>;

export type Permission = keyof typeof PERMISSIONS;

export function holds({ role }: Pick<Caller, "role">, permission: Permission): boolean {
  return role === "shell" || (PERMISSIONS[permission] as readonly UserRole[]).includes(role);
}

export function shellCaller(actor: string): Caller {
  return { role: "shell", userId: null, actor, companies: null };
}

export const APPROVAL_STATUSES = ["pending", "approved", "used", "rejected", "outdated"] as const;
export type ApprovalStatus = (typeof APPROVAL_STATUSES)[number];
