import { resolve } from 'node:path'
import ts from 'typescript'

const FILE = resolve('test/editor/open.tsx')

/**
 * Opens a file in TypeScript's language service, as an editor does. It holds `head` and then the
 * `lines`, in each of which a `|` may mark the caret.
 */
export function openInEditor(head, lines) {
  const starts = new Map()
  let text = head
  for (const line of lines) {
    starts.set(line, text.length + 2)
    text += `\n;${line.replace('|', '')}`
  }
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd())
  const read = (file) => (resolve(file) === FILE ? text : ts.sys.readFile(file))
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [FILE],
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file) ?? ''),
  })
  return {
    completions(line) {
      const found = service.getCompletionsAtPosition(FILE, starts.get(line) + line.indexOf('|'), {})
      return found?.entries.map(({ name }) => name) ?? []
    },
    errors(line) {
      const from = starts.get(line)
      return service
        .getSemanticDiagnostics(FILE)
        .filter(({ start }) => start >= from && start < from + line.length)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
    },
  }
}
