// Checks the given pages, or the README and all of docs/.
//
// Each TypeScript block is compiled as a module. A first line `// name.ts` lets the page's other
// blocks import it. A block that names a file of stories/ or examples/ is an excerpt: its lines must
// stand in that file, with `// …` for a gap. Each relative link must lead to a file and a heading.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import ts from 'typescript'
import { codeBlocks } from './code-blocks.mjs'

const isExcerpt = ({ name }) => /^(stories|examples)\//.test(name ?? '')

function lines(text) {
  const trimmed = text.split('\n').map((line) => line.trim())
  return `\n${trimmed.filter(Boolean).join('\n')}\n`
}

function checkExcerpt({ page, line, name, code }) {
  if (!existsSync(name)) return [`${page}:${line}: ${name} does not exist`]
  const source = lines(readFileSync(name, 'utf8'))
  const pieces = code.slice(code.indexOf('\n')).split(/^\s*(?:\/\/ …|\{\/\* … \*\/\})$/m)
  let from = 0
  for (const piece of pieces.filter((text) => text.trim()).map(lines)) {
    const at = source.indexOf(piece, from)
    if (at < 0) return [`${page}:${line}: ${name} does not hold these lines:${piece}`]
    from = at + piece.length - 1
  }
  return []
}

function compile(blocks) {
  const files = new Map()
  const problems = []
  for (const block of blocks) {
    const file = resolve(`${block.page}.d`, block.name ?? `line${block.line}.${block.language}`)
    if (files.has(file)) problems.push(`${block.page}:${block.line}: a second ${block.name}`)
    files.set(file, block)
  }
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd())
  options.moduleDetection = ts.ModuleDetectionKind.Force
  const host = ts.createCompilerHost(options)
  host.readFile = (file) => files.get(resolve(file))?.code ?? ts.sys.readFile(file)
  host.fileExists = (file) => files.has(resolve(file)) || ts.sys.fileExists(file)
  host.directoryExists = undefined
  const program = ts.createProgram([...files.keys()], options, host)

  for (const [file, { page, line }] of files) {
    const source = program.getSourceFile(file)
    for (const { start, messageText } of ts.getPreEmitDiagnostics(program, source)) {
      const at = line + source.getLineAndCharacterOfPosition(start ?? 0).line
      problems.push(`${page}:${at}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
    }
  }
  return problems
}

const prose = (page) => readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '')

function anchors(page) {
  return [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

function checkLinks(page) {
  const links = [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
  return links.flatMap(([link, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page
    const isSound = existsSync(target) && (!anchor || anchors(target).includes(anchor))
    return isSound ? [] : [`${page}: the link ${link.slice(1)} leads nowhere`]
  })
}

const allPages = () => [
  'README.md',
  ...readdirSync('docs').flatMap((file) => (file.endsWith('.md') ? [`docs/${file}`] : [])),
]
const pages = process.argv.length > 2 ? process.argv.slice(2) : allPages()
const blocks = pages.flatMap(codeBlocks)
const problems = [
  ...blocks.filter(isExcerpt).flatMap(checkExcerpt),
  ...compile(blocks.filter((block) => !isExcerpt(block))),
  ...pages.flatMap(checkLinks),
]
problems.forEach((problem) => console.error(problem))
console.log(
  `Checked ${blocks.length} examples in ${pages.length} pages: ${problems.length} faults.`,
)
process.exitCode = problems.length ? 1 : 0
