import type { ReactElement, ReactNode } from 'react'

export function Section(props: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="section">
      <h3>{props.title}</h3>
      {props.children}
    </div>
  )
}
