import { memo, useState } from 'react'
import type { ReactElement, ReactNode } from 'react'
import { Boundary } from './Boundary'

const Content = memo(
  ({ children }: { isShown: boolean; children: ReactNode }) => <Boundary>{children}</Boundary>,
  (_, next) => !next.isShown,
)

/** Mounts when first shown. Hidden, it keeps the user's place in it, and does not render again. */
export function TabPanel(props: {
  name: string
  isShown: boolean
  children: ReactNode
}): ReactElement | null {
  const { name, isShown, children } = props
  const [wasShown, setWasShown] = useState(isShown)
  if (isShown && !wasShown) setWasShown(true)
  if (!wasShown) return null
  return (
    <div className="body" role="tabpanel" aria-label={name} hidden={!isShown} tabIndex={-1}>
      <Content isShown={isShown}>{children}</Content>
    </div>
  )
}
