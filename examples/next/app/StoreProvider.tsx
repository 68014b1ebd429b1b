'use client'

import { useEffect, useState } from 'react'
import type { ReactNode } from 'react'
import { deserialize, persist } from 'tide-machine/persist'
import { TideProvider } from '../store/hooks'
import { records } from '../store/state'
import type { State } from '../store/state'
import { createAppTide } from '../store/tide'

export function StoreProvider({ text, children }: { text: string; children: ReactNode }) {
  const [tide] = useState(() => createAppTide(deserialize<State>(text, { records })))
  // In an effect, so that the first render shows what the server rendered.
  useEffect(() => persist(tide, { key: 'library', paths: ['theme'] }).stop, [tide])
  return <TideProvider tide={tide}>{children}</TideProvider>
}
