import { asText, InvalidValue } from './value';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

function toUrl(text: string): URL {
	if (!URL.canParse(text)) {
		throw new InvalidValue('is not a full address', 'Start it with https://.');
	}
	return new URL(text);
}

/** Kept as typed: Bold compares a redirect URI letter by letter, and an app's has its own scheme. */
export function parseRedirectUri(value: unknown): string {
	const text = asText(value, 2000);
	toUrl(text);
	return text;
}

/** An address that secrets travel to, without a closing slash. */
export function parseServiceUrl(value: unknown): string {
	const url = toUrl(asText(value, 2000));
	if (url.protocol !== 'https:' && !(url.protocol === 'http:' && LOOPBACK.test(url.hostname))) {
		throw new InvalidValue(
			'must start with https://',
			'Plain http is accepted only for a server on this machine (loopback).',
		);
	}
	if (url.username || url.password || url.search || url.hash) {
		throw new InvalidValue('must not hold a login, a ? or a #');
	}
	return url.href.replace(/\/+$/, '');
}
