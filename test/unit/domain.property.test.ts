import fc from 'fast-check';
import { domainToASCII, domainToUnicode } from 'node:url';
import { canonicalDomain } from '../../nodes/Bold/input/domain';

test("both spellings of a domain give the one that Node.js's own decoder gives", () => {
	const anyLabel = fc.string({
		unit: fc.constantFrom(...'abz09üéßøñЖяλ漢字한İÜ😀'),
		minLength: 1,
		maxLength: 12,
	});
	fc.assert(
		fc.property(anyLabel, (label) => {
			const ascii = domainToASCII(`${label}.example`);
			expect([`${label}.example`, ascii].map(canonicalDomain)).toEqual(
				Array(2).fill(domainToUnicode(ascii)),
			);
		}),
		{ seed: 2027, numRuns: 300 },
	);
});
