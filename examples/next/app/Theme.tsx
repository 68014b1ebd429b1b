'use client'

import type { ReactNode } from 'react'
import { useTide, useValue } from '../store/hooks'

export function Theme({ children }: { children: ReactNode }) {
  const { set } = useTide()
  const theme = useValue('theme')
  const other = theme === 'light' ? 'dark' : 'light'
  return (
    <main data-theme={theme}>
      <button onClick={() => set('theme', other)}>{`Use the ${other} theme`}</button>
      {children}
    </main>
  )
}
