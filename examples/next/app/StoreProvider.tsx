'use client'

import { useLayoutEffect, useState } from 'react'
import type { ReactNode } from 'react'
import { deserialize, persist } from 'tide-machine/persist'
import { TideProvider } from '../store/hooks'
import { records } from '../store/state'
import type { State } from '../store/state'
import { createAppTide } from '../store/tide'

export function StoreProvider({ text, children }: { text: string; children: ReactNode }) {
  const [tide] = useState(() => createAppTide(deserialize<State>(text, { records })))
  // After the first render, which must match the server, and before any click can write.
  useLayoutEffect(() => persist(tide, { key: 'library', paths: ['theme'] }).stop, [tide])
  return <TideProvider tide={tide}>{children}</TideProvider>
}
