import type { ELK } from 'elkjs/lib/elk-api'

declare const __webpack_require__: unknown

/**
 * Fetches the layout engine, which is an optional peer. Bundlers let an import that they cannot
 * resolve pass only if it is awaited inside `try`.
 */
export async function loadElk(folder = 'lib'): Promise<{ elk: ELK } | { error: unknown }> {
  try {
    // Older versions of webpack 5 forgive only an import whose path is computed. Other bundlers
    // cannot follow such a path, and webpack reads only the branch that is meant for it.
    // `folder` is a parameter because Vite would inline a constant, and then fail on that path.
    const { default: Elk }: { default: new () => ELK } =
      typeof __webpack_require__ === 'function'
        ? await import(/* @vite-ignore */ `elkjs/${folder}/elk.bundled.js`)
        : await import('elkjs/lib/elk.bundled.js')
    return { elk: new Elk() }
  } catch (error) {
    return { error }
  }
}
