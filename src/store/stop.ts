import { stopLoading } from '../modules/loading'
import type { Runtime } from '../runtime/runtime'

export function stopStore(runtime: Runtime): void {
  if (runtime.stopped) return
  runtime.stopped = true
  runtime.calls.cancel(runtime.calls.unfinished, 'stopped')
  runtime.modules.forEach(stopLoading)
  runtime.state.frozen = true
  runtime.emit({ type: 'stop' })
  runtime.root.stop()
}
