// The ESLint rule that holds imports to the table in docs/architecture.md.
import { dirname, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The core from the bottom up. Each part may import those before it. */
const CORE = [
  'machines',
  'errors',
  'checks',
  'state',
  'engine',
  'api',
  'runtime',
  'calls',
  'policies',
  'flows',
  'modules',
  'queries',
  'store',
  'seam',
  'index',
]
const ADD_ONS = ['react', 'persist', 'history', 'inspect', 'devtools', 'testing', 'classic']
const OPEN_TO_ADD_ONS = ['machines', 'errors', 'checks', 'state', 'engine', 'api', 'seam']
const ALSO = { devtools: ['inspect'], classic: ['index'] }

const root = fileURLToPath(new URL('..', import.meta.url))

/** The part that a file is in, and the rest of its path. */
function locate(file) {
  const segments = relative(root, file).split(sep)
  const [first = '', ...rest] = segments[0] === 'src' ? segments.slice(1) : segments
  return { part: first.replace(/\.tsx?$/, ''), rest }
}

function faultOfPackage(part, name) {
  if (part === 'machines' && name !== 'xstate') return 'A chart imports only xstate.'
  if (part === 'state' && /xstate/.test(name)) return 'State knows no actors.'
  if (CORE.includes(part) && /react/.test(name)) return 'The core knows no React.'
}

function faultOfFile(part, target) {
  if (target.part === part) return
  const isAddOn = ADD_ONS.includes(part)
  if (!isAddOn && !CORE.includes(part)) return `Give "${part}" a row in the table of folders.`
  const allowed = isAddOn
    ? [...OPEN_TO_ADD_ONS, ...(ALSO[part] ?? [])]
    : CORE.slice(0, CORE.indexOf(part))
  if (!allowed.includes(target.part)) return `"${part}" imports only: ${allowed.join(', ')}.`
  if (target.part === 'seam' && target.rest.length) return 'Import the seam by its folder.'
}

export const importTable = {
  create(context) {
    const { part } = locate(context.filename)
    function check({ source }) {
      if (typeof source?.value !== 'string') return
      const message = source.value.startsWith('.')
        ? faultOfFile(part, locate(resolve(dirname(context.filename), source.value)))
        : faultOfPackage(part, source.value)
      if (message) context.report({ node: source, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
