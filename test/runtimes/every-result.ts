// Generates a module that exports every value that the public API can return, without type annotations. To emit its
// declarations, TypeScript has to find a public name for every type.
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

/** Returns arguments of type `never`, which any parameter accepts. */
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
    const nonNullable = checker.getNonNullableType(type)
    const value = nonNullable === type ? expression : `${expression}!`
    const overloads = nonNullable.getCallSignatures()
    if (overloads.length > 0) add(`parametersOf(${value})`)
    for (const signature of overloads) {
      const call = `${value}(${argumentsFor(signature)})`
      // `never` does not select an overload or a type argument, so the members of such a result are unknown.
      if (overloads.length > 1 || signature.typeParameters) add(call)
      else visit(call, signature.getReturnType())
    }
    for (const signature of nonNullable.getConstructSignatures()) {
      const isAbstract = signature.flags & ts.SignatureFlags.Abstract
      if (!isAbstract) visit(`new ${value}(${argumentsFor(signature)})`, signature.getReturnType())
    }
    if (checker.isArrayType(nonNullable)) visit(`${value}[0]`, checker.getTypeArguments(nonNullable)[0])
    for (const member of nonNullable.getProperties().filter(isPublic))
      visit(`${value}.${member.name}`, checker.getTypeOfSymbol(member))
  }

  for (const [index, { types }] of ENTRIES.entries()) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types))
    for (const symbol of checker.getTypeOfSymbol(module).getProperties())
      visit(`entry${index}.${symbol.name}`, checker.getTypeOfSymbol(symbol))
  }
  return lines.join('\n')
}
