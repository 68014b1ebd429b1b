import { copyFile, readFile, writeFile } from 'node:fs/promises'
import { defineConfig } from 'tsup'
import type { Options } from 'tsup'
import manifest from './package.json'

const subpaths = Object.keys(manifest.exports)
  .filter((key) => key !== '.' && key !== './package.json')
  .map((key) => key.slice(2))

const entry = {
  index: 'src/index.ts',
  ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
}

const clientEntries = subpaths.filter((name) => ['react', 'devtools', 'classic'].includes(name))

// Added afterwards, because splitting CJS puts a statement in front of any banner.
async function markAsClient(extension: string): Promise<void> {
  for (const name of clientEntries) {
    const file = `dist/${name}.${extension}`
    await writeFile(file, `'use client';\n${await readFile(file, 'utf8')}`)
  }
}

// Splitting CJS turns `import()` into a `require` in a callback, and there webpack insists on elkjs.
async function keepElkOptional(): Promise<void> {
  const file = 'dist/devtools.cjs'
  const required = /Promise\.resolve\(\)\.then\(\(\) => \w+\(require\(([^)]*`elkjs[^)]*)\)\)\)/
  await writeFile(file, (await readFile(file, 'utf8')).replace(required, 'import($1)'))
}

// Splitting gives the entries one shared core.
const shared: Options = { entry, splitting: true, target: 'es2022' }

export default defineConfig([
  { ...shared, format: 'esm', onSuccess: () => markAsClient('js') },
  {
    ...shared,
    format: 'cjs',
    // devalue is ESM only, so this build carries a copy.
    noExternal: ['devalue'],
    async onSuccess() {
      await markAsClient('cjs')
      await keepElkOptional()
      await copyFile('node_modules/devalue/LICENSE', 'dist/devalue.LICENSE')
    },
  },
  { entry, format: ['esm', 'cjs'], dts: { only: true } },
])
