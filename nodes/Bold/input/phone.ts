import {
	CALLING_CODE,
	KEEPS_ZERO,
	NUMBERING_PLANS,
	type NumberingPlan,
	respelled,
} from './numberingPlans';
import { InvalidValue, numericText, SeveralValues } from './value';

const WRITE_IN_FULL = 'Write it with + and the country code, e.g. +31 6 1234 5678.';

export function parseCallingCode(value: unknown): string {
	const code = numericText(value, 40).replace(/^(\+|00) ?/, '');
	if (CALLING_CODE.exec(code)?.[0] !== code) {
		throw new InvalidValue('is not a calling code', 'Use digits, e.g. 31 or +31.');
	}
	return code;
}

/**
 * Gives the number in E.164. A wrong number hands a stranger a key, so this lists every way to read
 * the digits and accepts them only when one way is left.
 */
export function parsePhone(value: unknown, defaultCode?: string): string {
	const text = oneNumber(value);
	const readings = new Set(readingsOf(text, defaultCode));
	const [first, second] = readings;
	if (second) throw new InvalidValue(`is ambiguous: +${first} or +${second}`, WRITE_IN_FULL);
	if (first) return `+${first}`;
	throw new InvalidValue(
		'is not a phone number: it has too many, too few or impossible digits for its country',
		WRITE_IN_FULL,
	);
}

function oneNumber(value: unknown): string {
	if (Array.isArray(value) && value.length > 1) throw twoNumbers();
	const text = numericText(value, 100)
		// Slack's link, and WhatsApp's IDs and links, which leave the + out.
		.replace(/^<(tel:[^|>]*)(?:\|[^>]*)?>$/i, '$1')
		.replace(/^\+?(\d+)(?::\d+)?@(?:s\.whatsapp\.net|c\.us)$/i, '+$1')
		.replace(/^(?:https?:\/\/)?wa\.me\/\+?(\d+)\/?(?:\?\S*)?$/i, '+$1')
		.replace(/^(?:tel|sms|callto|whatsapp|signal|viber): ?/i, '')
		.replace(/^([1-9]\d{6,})[.,]00?$/, '$1');
	if (/^\+?\d+([.,]\d+)?e[+-]?\d+$/i.test(text)) {
		throw new InvalidValue(
			'was rounded by a spreadsheet, and its last digits are lost',
			'Format the column as text and enter the number again.',
		);
	}
	const parts = text.split(/[/,;|&\r\n]|\p{L}+|(?=\+)/u).map(digitsOf);
	if (parts.filter((part) => part.length >= 8).length > 1) throw twoNumbers();
	// A slash may close an area code (0171/1234567). Further on it marks another ending (…78/79).
	const slashFits = /^(?:\D*\d){2,8}\D*\/(?:\D*\d){5,}\D*$/.test(text) || !text.includes('/');
	if (!/^(?:\(? ?\+)?[ (]*\d[\d ().-]*(?:\/[\d .-]+)?$/.test(text) || !slashFits) {
		throw new InvalidValue(
			'is not a phone number',
			`Leave out words and extensions. ${WRITE_IN_FULL}`,
		);
	}
	return text;
}

function twoNumbers(): InvalidValue {
	return new SeveralValues('holds two numbers or more', 'Give one number for each person.');
}

function readingsOf(text: string, defaultCode?: string): string[] {
	const digits = digitsOf(text);
	const zeroInBrackets = /\( ?0 ?\)/.test(text);
	const abroad = (prefix: string): string[] =>
		digits.startsWith(prefix) ? international(digits.slice(prefix.length), zeroInBrackets) : [];

	if (text.includes('+')) return abroad('');
	const plan = defaultCode ? NUMBERING_PLANS[defaultCode] : undefined;
	if (!defaultCode || !plan) {
		if (digits.startsWith('00')) return abroad('00');
		throw new InvalidValue(
			'has no country code',
			defaultCode
				? `Local spellings are not known for +${defaultCode}. ${WRITE_IN_FULL}`
				: `${WRITE_IN_FULL} Or set the option 'Default Country Code'.`,
		);
	}
	if (plan.unsureWhenBare?.test(text)) {
		throw new InvalidValue('is ambiguous: it may have lost a leading 0 or +', WRITE_IN_FULL);
	}
	return [
		...national(digits, defaultCode, plan),
		...plan.exits.flatMap(abroad),
		...(digits.startsWith(defaultCode) ? abroad('') : []),
	];
}

function national(digits: string, code: string, plan: NumberingPlan): string[] {
	const number = respelled(code, digits.slice(plan.trunk.length));
	if (digits.startsWith(plan.trunk) && plan.numbers.test(number)) return [code + number];

	// A number cell drops a leading 0 and a leading + alike, so the digits may hold a country code.
	const cutTrunk = plan.trunk.replace(/^0/, '');
	const local = [digits, digits.startsWith(cutTrunk) ? digits.slice(cutTrunk.length) : '']
		.map((candidate) => respelled(code, candidate))
		.filter((candidate) => plan.numbers.test(candidate))
		.map((candidate) => code + candidate);
	if (local.length === 0 || plan.trunkOptional) return local;
	const isLikelyForeign =
		(digits.length > 10 || (digits.length === 10 && findNumberingPlan(digits))) &&
		international(digits, false).includes(digits);
	return digits.startsWith(code) || isLikelyForeign ? [...local, digits] : local;
}

function international(digits: string, zeroInBrackets: boolean): string[] {
	const code = CALLING_CODE.exec(digits)?.[0];
	if (!code) return [];
	const rest = digits.slice(code.length);
	const plan = NUMBERING_PLANS[code];
	const droppable = zeroInBrackets ? '0' : plan?.trunk;
	const candidates =
		droppable && rest.startsWith(droppable) ? [rest, rest.slice(droppable.length)] : [rest];
	const fits = (number: string): boolean =>
		plan
			? plan.numbers.test(number)
			: /^\d{8,15}$/.test(code + number) && (number[0] !== '0' || KEEPS_ZERO.includes(code));
	return candidates
		.map((number) => respelled(code, number))
		.filter(fits)
		.map((number) => code + number);
}

function findNumberingPlan(digits: string): NumberingPlan | undefined {
	return NUMBERING_PLANS[CALLING_CODE.exec(digits)?.[0] ?? ''];
}

function digitsOf(text: string): string {
	return text.replace(/\D/g, '');
}
