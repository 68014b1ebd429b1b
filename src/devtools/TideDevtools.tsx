import { useEffect, useInsertionEffect, useMemo, useState } from 'react'
import type { ReactElement } from 'react'
import { createPortal } from 'react-dom'
import { check } from '../checks'
import { createMask } from '../inspect/mask'
import { seamOf } from '../seam'
import type { AnyTide } from '../seam'
import type { OfferedPaths, StateOf } from '../state/offeredPaths'
import type { Path } from '../state/path'
import { createRecorder } from './calls/recorder'
import { Dock } from './Dock'
import { createShadow } from './shadow'

export interface TideDevtoolsProps<Store = AnyTide, Paths = readonly Path[]> {
  /** The store to show. */
  tide: Store
  /**
   * State paths to mask in every state and change shown. Copies in a call's data or result, or in a
   * machine's context, are not masked.
   * @default []
   */
  hide?: Paths
  /**
   * Whether the panel starts open.
   * @default false
   */
  initiallyOpen?: boolean
}

/**
 * A panel in the page that shows a store's actors, statecharts, calls and state. It renders nothing
 * on the server, and nothing where it stands: it lives in a shadow root at the end of the body.
 *
 * @example
 * <TideDevtools tide={tide} hide={['session.token']} />
 */
export function TideDevtools<Store extends AnyTide, const Paths extends readonly Path[] = []>(
  props: TideDevtoolsProps<Store, OfferedPaths<StateOf<Store>, Paths>>,
): ReactElement | null
export function TideDevtools(props: TideDevtoolsProps<AnyTide, unknown>): ReactElement | null {
  const { tide, hide, initiallyOpen = false } = props
  const seam = seamOf(tide, 'TideDevtools')
  const isFlag = typeof initiallyOpen === 'boolean'
  check(isFlag, 'The option initiallyOpen of TideDevtools', initiallyOpen, 'true or false')
  const mask = useMemo(() => createMask(hide, 'TideDevtools'), [hide])
  const recorder = useMemo(() => createRecorder(seam), [seam])
  const [shadow, setShadow] = useState<ShadowRoot>()

  // The earliest effect there is, so that what the app's own effects fire on mounting is recorded.
  useInsertionEffect(() => recorder.start(), [recorder])

  useEffect(() => {
    const created = createShadow()
    setShadow(created)
    return () => created.host.remove()
  }, [])

  if (!shadow) return null
  return createPortal(
    <Dock session={{ seam, recorder, mask }} initiallyOpen={initiallyOpen} />,
    shadow,
  )
}
