// tsup's own `clean` would let one of its parallel builds delete another's output.
import { rmSync } from 'node:fs'

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true })
