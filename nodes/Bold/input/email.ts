import { cellText, InvalidValue, SeveralValues } from './value';

const MAX_ADDRESS_LENGTH = 254;
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{M}\\p{N}-]*[\\p{L}\\p{M}\\p{N}])?';
const ADDRESS = new RegExp(
	`^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}\\.)+\\p{L}[\\p{L}\\p{M}\\p{N}-]+$`,
	'u',
);

/** WhatsApp's IDs look like addresses. */
export const CHAT_ID = /@(s\.whatsapp\.net|[cg]\.us|lid)$/i;

export function parseEmail(value: unknown): string {
	if (Array.isArray(value) && value.length > 1) throw twoAddresses();
	const text = cellText(value, 500)
		.normalize('NFC')
		// The links of Slack and Markdown become "text <address>", so that a text with another address
		// is refused below.
		.replace(/^<(mailto:[^|<>]*)\|([^<>]*)>$/i, '$2 <$1>')
		.replace(/^\[([^<>]*)\]\((mailto:[^<>]*)\)$/i, '$1 <$2>')
		.replace(/[\s;,]+$/, '');
	const [, name = '', bracketed] = /^([^<>]*)<([^<>]*)>$/.exec(text) ?? [];
	const written = (bracketed ?? text)
		.trim()
		.replace(/^"(.*)"$/, '$1')
		// A closing apostrophe is the twin of the opening one that `cellText` took off.
		.replace(/'$/, '')
		.replace(/^mailto:([^?]*)(?:\?[^@]*)?$/i, '$1')
		.trim();
	const address = inOneSpelling(written);

	// Mail programs write `"a@example.com" <a@example.com>` for a contact without a name.
	const nameIsAnotherAddress =
		name.includes('@') && inOneSpelling(name.replace(/["'\s]/g, '')) !== address;
	if (nameIsAnotherAddress || address.split('@').length > 2) throw twoAddresses();
	if (address.length > MAX_ADDRESS_LENGTH) {
		throw new InvalidValue(`is longer than ${MAX_ADDRESS_LENGTH} characters`);
	}
	if (!ADDRESS.test(address) || CHAT_ID.test(address)) {
		throw new InvalidValue('is not an email address', 'Write it like name@example.com.');
	}
	return address;
}

function inOneSpelling(address: string): string {
	const at = address.lastIndexOf('@') + 1;
	// A Turkish keyboard's capital i would otherwise keep its dot as a separate mark.
	const mailbox = address.slice(0, at).replaceAll('\u0130', 'i').toLowerCase();
	return mailbox + asHost(address.slice(at));
}

/** The one spelling that all spellings of a domain share, which is punycode. It is empty for what is no domain. */
function asHost(domain: string): string {
	if (/^[a-z0-9.-]*$/i.test(domain)) return domain.toLowerCase();
	const isHost = !/[\s/\\?#:%]/.test(domain) && URL.canParse(`http://${domain}`);
	return isHost ? new URL(`http://${domain}`).hostname : '';
}

function twoAddresses(): InvalidValue {
	return new SeveralValues('holds two addresses or more', 'Give one address for each person.');
}
