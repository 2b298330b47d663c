const ACCOUNT = /(^|_)(user|username|user_name|uid|login|binddn|bind_dn|pwd|pass|token)$/i;
const SECRET = /passw(or)?d|passphrase|secret|credential|(api|access|private)_?key/i;
/** A password in a URL, or in a connection string or command line. */
const SECRET_INSIDE = /:\/\/[^/@\s]*:[^/@\s]*@|(password|passwd|pwd|secret|token)\s*=/i;

/** Whether an option of a foreign server or table is a credential, which stays out of files. */
export function isCredential(name: string, value: string): boolean {
  if (name === "password_required") return false;
  return ACCOUNT.test(name) || SECRET.test(name) || SECRET_INSIDE.test(value);
}
