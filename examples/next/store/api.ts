import { findAccount } from './backend'
import type { Account } from './backend'

/** The query runs on both sides. The server asks the backend, and the browser asks the server. */
export async function fetchAccount(name: string, signal: AbortSignal): Promise<Account> {
  if (typeof window === 'undefined') return findAccount(name)
  const response = await fetch(`/account?${new URLSearchParams({ name })}`, { signal })
  if (!response.ok) throw new Error(`The request for the account failed with ${response.status}.`)
  return response.json()
}
