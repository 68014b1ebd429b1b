import { createBrowserInspector } from '@statelyai/inspect'
import type { Path } from 'tide-machine'
import { toStately } from 'tide-machine/inspect'
import type { InspectionEvent } from 'xstate'

export interface StatelyLink {
  /** For `createTide`. It passes nothing on until the inspector's page has answered. */
  inspect: (event: InspectionEvent) => void
  /** Opens the inspector's page. Returns false if the browser blocked it. */
  open: () => boolean
  close: () => void
}

/** The sessionStorage item that names another page than Stately's own. */
const URL_ITEM = 'stately-url'

/** Lets a store that is running already be opened in the Stately inspector. */
export function createStatelyLink(hide?: readonly Path[]): StatelyLink {
  let storeEvent: InspectionEvent | undefined
  let inspector: ReturnType<typeof createBrowserInspector> | undefined
  let forward: StatelyLink['inspect'] | undefined

  function onMessage({ source, data }: MessageEvent): void {
    if (source !== inspector?.adapter.targetWindow || data?.type !== '@statelyai.connected') return
    forward ??= toStately(inspector, { hide })
    // The first event announced the store. Repeating it announces all the actors there are by now.
    if (storeEvent) forward(storeEvent)
  }

  return {
    inspect(event) {
      storeEvent ??= event
      forward?.(event)
    },
    open() {
      const url = sessionStorage.getItem(URL_ITEM)
      inspector ??= createBrowserInspector({
        ...(url && { url }),
        autoStart: false,
        serializationDepthLimit: 50,
        // A page that connects is told the present, so it needs no replay.
        maxDeferredEvents: 0,
      })
      inspector.start()
      window.addEventListener('message', onMessage)
      return !!inspector.adapter.targetWindow
    },
    close() {
      window.removeEventListener('message', onMessage)
      inspector?.stop()
      forward = undefined
    },
  }
}
