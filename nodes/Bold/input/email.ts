import { cellText, InvalidValue } from './value';

const MAX_ADDRESS_LENGTH = 254;
const ATOM = "[\\p{L}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{N}-]*[\\p{L}\\p{N}])?';
const ADDRESS = new RegExp(`^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}\\.)+\\p{L}[\\p{L}\\p{N}-]+$`, 'u');

export function parseEmail(value: unknown): string {
	const text = cellText(value, 500)
		.toLowerCase()
		.replace(/[\s;,]+$/, '');
	const [, name = '', bracketed] = /^([^<>]*)<([^<>]*)>$/.exec(text) ?? [];
	const address = (bracketed ?? text)
		.trim()
		.replace(/^"(.*)"$/, '$1')
		// A closing apostrophe is the twin of the opening one that `cellText` took off.
		.replace(/'$/, '')
		.replace(/^mailto:([^?]*)(?:\?[^@]*)?$/, '$1')
		.trim();

	// Mail programs write `"a@example.com" <a@example.com>` for a contact without a name.
	const nameIsAnotherAddress = name.includes('@') && name.replace(/["'\s]/g, '') !== address;
	if (nameIsAnotherAddress || address.split('@').length > 2) {
		throw new InvalidValue('holds two addresses or more', 'Give one address for each person.');
	}
	if (address.length > MAX_ADDRESS_LENGTH) {
		throw new InvalidValue(`is longer than ${MAX_ADDRESS_LENGTH} characters`);
	}
	if (!ADDRESS.test(address)) {
		throw new InvalidValue('is not an email address', 'Write it like name@example.com.');
	}
	return address;
}
