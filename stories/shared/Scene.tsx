import type { ReactNode } from 'react'
import type { Backend } from './backend'
import { BackendPanel } from './BackendPanel'
import './scene.css'

interface Props {
  title: string
  /** What the viewer might try. */
  hint: string
  backend: Backend<never>
  serverControls?: ReactNode
  children: ReactNode
}

/** The page of a story that has a fake backend: the app, and the backend's panel beside it. */
export function Scene({ title, hint, backend, serverControls, children }: Props) {
  return (
    <div className="page scene">
      <header>
        <h1>{title}</h1>
        <p className="muted">{hint}</p>
      </header>
      <main className="stack">{children}</main>
      <BackendPanel backend={backend}>{serverControls}</BackendPanel>
    </div>
  )
}
