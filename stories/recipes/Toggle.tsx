import { createTide } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

const state = { help: { open: false }, settings: { largeText: false } }
type Context = ActionContext<typeof state>

type Flag = 'help.open' | 'settings.largeText'

const ui = {
  toggle: (flag: Flag, { set }: Context) => set(flag, (on) => !on),
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { ui }, ...options })
export const { TideProvider, useTide, useValue } = createHooks<ReturnType<typeof create>>()

function ToggleButton({ flag, label }: { flag: Flag; label: string }) {
  const { fire } = useTide()
  return (
    <button
      className="button"
      aria-pressed={useValue(flag)}
      onClick={() => fire('ui.toggle', flag)}
    >
      {label}
    </button>
  )
}

function Checkbox({ flag, label }: { flag: Flag; label: string }) {
  const { fire } = useTide()
  return (
    <label className="row">
      <input type="checkbox" checked={useValue(flag)} onChange={() => fire('ui.toggle', flag)} />
      {label}
    </label>
  )
}

export function App() {
  const isOpen = useValue('help.open')
  const isLarge = useValue('settings.largeText')
  return (
    <section className={isLarge ? 'card stack large' : 'card stack'}>
      <div className="row spread">
        <Checkbox flag="settings.largeText" label="Large text" />
        <ToggleButton flag="help.open" label="Help" />
      </div>
      <p>High water is at 14:32.</p>
      {isOpen && <p className="muted">Times are local, and measured at the harbour mouth.</p>}
    </section>
  )
}
