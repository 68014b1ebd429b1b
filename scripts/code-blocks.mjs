import { readFileSync } from 'node:fs'

/**
 * The TypeScript blocks of a Markdown page. `line` is where the code begins, and `name` is the file
 * that a first line such as `// tide.ts` names.
 */
export function codeBlocks(page) {
  const text = readFileSync(page, 'utf8')
  return [...text.matchAll(/^( *)```(tsx?)\n(.*?)^\1```/gms)].map((match) => ({
    page,
    line: text.slice(0, match.index).split('\n').length + 1,
    language: match[2],
    code: match[3],
    name: /^\s*\/\/ (\S+\.tsx?)\n/.exec(match[3])?.[1],
  }))
}
