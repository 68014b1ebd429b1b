/**
 * Runs `scenario` once for each way of answering its questions, and gives what each run returned.
 * It is given `choose(options)`, and must ask the same questions whenever it gets the same answers.
 */
export async function everyOrder(scenario) {
  const results = []
  const choices = []
  do {
    let depth = 0
    const choose = (options) => {
      const choice = (choices[depth++] ??= { index: 0, count: options.length })
      if (choice.count !== options.length) throw new Error('The scenario does not repeat itself.')
      return options[choice.index]
    }
    results.push(await scenario(choose))
    while (choices.length && ++choices.at(-1).index === choices.at(-1).count) choices.pop()
  } while (choices.length)
  return results
}
