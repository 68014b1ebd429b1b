import type { ModuleView } from './views'
import { runtimeBehind } from './store'
import type { Seam } from './store'

/** Has `around` run each lazy module's import, also those of modules that are added later. */
export function wrapImports(
  seam: Seam,
  around: (fetch: () => unknown, module: string) => unknown,
): void {
  const wrappers = new WeakSet<object>()
  function wrap({ name }: ModuleView): void {
    const module = runtimeBehind(seam).modules.get(name)
    const fetch = module?.fetch
    if (fetch && !wrappers.has(fetch)) wrappers.add((module.fetch = () => around(fetch, name)))
  }
  for (const module of seam.modules.values()) wrap(module)
  seam.listen((event) => event.type === 'module' && wrap(event.module))
}
