import fc from 'fast-check';
import examples from 'libphonenumber-js/examples.mobile.json';
import { getCountryCallingCode, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import { parsePhone } from '../../nodes/Bold/input/phone';

const COUNTRIES =
	'NL BE DE FR GB IE ES PT IT CH AT DK SE NO FI PL CZ HU GR TR US CA AU NZ ZA IN BR AR MX JP'.split(
		' ',
	);
const RUNS = { seed: 2027, numRuns: 150 };

/** Valid numbers by the oracle: mobiles near its example, and any digits that it accepts. */
function numbersOf(country) {
	const example = examples[country];
	const digits = (minLength, maxLength) =>
		fc.array(fc.nat(9).map(String), { minLength, maxLength }).map((list) => list.join(''));
	const mobiles = digits(example.length - 3, example.length - 3).map(
		(rest) => example.slice(0, 3) + rest,
	);
	return fc
		.noBias(fc.oneof(mobiles, digits(example.length - 1, example.length)))
		.map((national) => parsePhoneNumberFromString(`+${getCountryCallingCode(country)}${national}`))
		.filter((number) => number?.isValid() && /MOBILE|FIXED/.test(number.getType()));
}

function attempt(value, code) {
	try {
		return parsePhone(value, code);
	} catch {
		return 'refused';
	}
}

describe.each(COUNTRIES)('%s', (country) => {
	const code = getCountryCallingCode(country);

	test('international spellings are accepted, with any default country or none', () => {
		const check = (number, defaultCode) => {
			const spaced = number.formatInternational();
			for (const spelling of [
				number.number,
				spaced,
				spaced.replaceAll(' ', '-'),
				number.getURI(),
			]) {
				expect(parsePhone(spelling, defaultCode)).toBe(number.number);
			}
			expect(parsePhone(spaced.replace('+', '00'))).toBe(number.number);
		};
		fc.assert(
			fc.property(numbersOf(country), fc.constantFrom(undefined, code, '31', '1'), check),
			RUNS,
		);
	});

	test('the national spelling is accepted, unless it reads as a foreign number too', () => {
		let accepted = 0;
		const check = (number) => {
			const result = attempt(number.formatNational(), code);
			expect([number.number, 'refused']).toContain(result);
			if (result !== 'refused') accepted++;
			else expect(() => parsePhone(number.formatNational(), code)).toThrow('ambiguous');
		};
		fc.assert(fc.property(numbersOf(country), check), RUNS);
		expect(accepted / RUNS.numRuns).toBeGreaterThan(0.97);
	});

	test('what a number cell leaves of it never becomes a different number', () => {
		const check = (number) => {
			for (const spelling of [number.number, number.formatNational()]) {
				const cell = Number(spelling.replace(/\D/g, ''));
				expect([number.number, 'refused']).toContain(attempt(cell, code));
			}
		};
		fc.assert(fc.property(numbersOf(country), check), RUNS);
	});
});
