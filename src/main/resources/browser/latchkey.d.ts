export interface User {
  id: string;
  email: string;
  email_verified: boolean;
  username: string | null;
  name?: string;
  given_name?: string;
  family_name?: string;
  picture?: string;
  roles: string[];
  public_metadata: Record<string, unknown>;
}

export interface Organization {
  id: string;
  name: string;
  role: string;
  permissions: string[];
  public_metadata: Record<string, unknown>;
}

export interface State {
  /** Null while nobody is signed in. */
  user: User | null;
  organizations: Organization[];
  /** The active one, which access tokens name. */
  organization: Organization | null;
  /** Why the sign-in that has just come back did not work. */
  error: string | null;
}

/** Goes to the hosted pages, and comes back to this page. */
export function signIn(options?: { signUp?: boolean; provider?: string }): Promise<void>;
/** Ends the session in every tab and at the issuer. */
export function signOut(): Promise<void>;
/** An access token with at least a few seconds left, or null while nobody is signed in. */
export function getToken(options?: { fresh?: boolean }): Promise<string | null>;
export function getState(): Promise<State>;
/** Makes one of the user's organizations the active one in every tab. Null leaves it. */
export function setOrganization(id: string | null): Promise<void>;
/** Calls the listener once the state is known, and at each change. Returns what stops that. */
export function onChange(listener: (state: State) => void): () => void;
