// Writes a module that exports all that the public API can give, with no annotation. To emit its declarations, TypeScript
// has to find a public name for every type.
import ts from 'typescript'
import { exports as paths } from '../../package.json'

export const ENTRIES = Object.entries(paths).flatMap(([path, { require }]) =>
  require ? [{ specifier: `basefeed${path.slice(1)}`, types: require.types }] : [],
)

const program = ts.createProgram(
  ENTRIES.map(({ types }) => types),
  { module: ts.ModuleKind.Node16, strict: true, types: ['node'] },
)
const checker = program.getTypeChecker()

const isOurs = (declaration) => declaration && !declaration.getSourceFile().fileName.includes('node_modules/')
const hasModifier = (declaration, flags) => (ts.getCombinedModifierFlags(declaration) & flags) !== 0
const isPublic = ({ name, declarations: [first] = [] }) =>
  /^[a-z]\w*$/i.test(name) && isOurs(first) && !hasModifier(first, ts.ModifierFlags.NonPublicAccessibilityModifier)

/** Arguments that fit, whatever the parameters are. */
const argumentsFor = (signature) =>
  signature
    .getParameters()
    .map(() => 'anything')
    .join(', ')

export function everyResult() {
  const lines = [
    ...ENTRIES.map(({ specifier }, index) => `import * as entry${index} from '${specifier}'`),
    'declare const anything: never',
    'declare function parametersOf<P extends unknown[]>(call: (...parameters: P) => unknown): P',
  ]
  const add = (expression) => lines.push(`export const value${lines.length} = ${expression}`)
  const seen = new Set()

  function visit(expression, type) {
    add(expression)
    if (seen.has(type)) return
    seen.add(type)
    const present = checker.getNonNullableType(type)
    const value = present === type ? expression : `${expression}!`
    const overloads = present.getCallSignatures()
    if (overloads.length > 0) add(`parametersOf(${value})`)
    for (const signature of overloads) {
      const call = `${value}(${argumentsFor(signature)})`
      // With such arguments, neither the overload nor a type parameter is known, and so neither are the result's members.
      if (overloads.length > 1 || signature.typeParameters) add(call)
      else visit(call, signature.getReturnType())
    }
    for (const signature of present.getConstructSignatures()) {
      const isAbstract = signature.flags & ts.SignatureFlags.Abstract
      if (!isAbstract) visit(`new ${value}(${argumentsFor(signature)})`, signature.getReturnType())
    }
    if (checker.isArrayType(present)) visit(`${value}[0]`, checker.getTypeArguments(present)[0])
    for (const member of present.getProperties().filter(isPublic))
      visit(`${value}.${member.name}`, checker.getTypeOfSymbol(member))
  }

  for (const [index, { types }] of ENTRIES.entries()) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types))
    for (const symbol of checker.getTypeOfSymbol(module).getProperties())
      visit(`entry${index}.${symbol.name}`, checker.getTypeOfSymbol(symbol))
  }
  return lines.join('\n')
}
