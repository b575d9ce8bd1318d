import type { Authentication } from './credential';
import { describeEndpoint, type Endpoint, failedSend, isWrite } from './endpoint';
import { Failure, type FailureInfo, isPage } from './failure';
import { objectOf, textIn } from './json';
import { Trouble } from './resend';

export interface Response {
	statusCode: number;
	headers?: Record<string, unknown>;
	body?: unknown;
}

const RATE_LIMITED = 'TooManyRequests';
const CHECK_URL = "Check the credential's 'Base URL'.";

const SIGN_IN_AGAIN: Record<Authentication, string> = {
	accessToken:
		"Check 'Access Token ID' and 'Access Token Secret' in the credential. The token may have expired or been removed.",
	oAuth2: 'Open the credential and reconnect it.',
};

const BY_STATUS: Partial<Record<number, { message: string; advice?: string }>> = {
	400: { message: 'Bold refused the values', advice: 'Correct the value that Bold names.' },
	401: { message: 'Bold did not accept the credential' },
	403: {
		message: 'Bold does not allow this',
		advice:
			"Check that the account administers this organization or device, that the organization's subscription includes the feature, and that an OAuth2 credential has the scope (changes need 'manage').",
	},
	404: {
		message: 'Bold could not find it',
		advice: "Check the IDs, and that they belong to the credential's organization.",
	},
	405: { message: 'Bold no longer takes this call', advice: 'Update this community package.' },
	409: { message: 'Bold already has it', advice: 'Use the existing record.' },
	429: { message: "Bold's request limit was reached", advice: 'Try again later.' },
};

function isRateLimited({ statusCode, body }: Response): boolean {
	const { errorCode, errorMessage, code, message } = objectOf(body);
	const words = [errorCode, errorMessage, code, message, body];
	return statusCode === 429 || (statusCode < 300 && words.includes(RATE_LIMITED));
}

/** `Retry-After` is a number of seconds or a date. A date is read against the server's own clock. */
export function retryAfterMs({ headers = {} }: Response): number {
	const value = String(headers['retry-after'] ?? '').trim();
	if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
	const now = Date.parse(String(headers.date)) || Date.now();
	return Math.max(0, Date.parse(value) - now || 0);
}

/** The failure that a response stands for, if any. A 200 can be one. */
export function failureIn(
	response: Response,
	endpoint: Endpoint,
	authentication: Authentication,
): Failure | undefined {
	const status = response.statusCode;
	if (status === endpoint.expects) return undefined;
	const { code, text, isError } = readError(response.body);
	const trouble = troubleIn(response, endpoint);
	// Code and text have arrived swapped, so a known code is looked for in both.
	const knownCode = Object.keys(endpoint.advice ?? {}).find((key) =>
		[code, text].some((word) => word?.toLowerCase() === key.toLowerCase()),
	);
	if (trouble === 'unconfirmed' && !isError && !knownCode) return undefined;

	const { message, advice } = describeStatus(status, endpoint, authentication);
	const unconfirmed = isWrite(endpoint) && trouble === 'unanswered';
	return new Failure(`${message} (${status})`, {
		status,
		code: knownCode ?? code,
		bodyIs: kindOfBody(response),
		said: [...new Set([code, text, textIn(objectOf(response.body).error_description)])]
			.filter(Boolean)
			.join(', '),
		advice: endpoint.advice?.[status === 429 ? status : (knownCode ?? status)] ?? advice,
		unconfirmed,
		send: trouble && failedSend(endpoint, trouble),
		isTemporary: trouble === 'unanswered' || trouble === 'limited',
	});
}

function kindOfBody({ body, headers }: Response): FailureInfo['bodyIs'] {
	const text = textIn(body);
	if (text === undefined) return undefined;
	return isPage(text) || /html/i.test(String(headers?.['content-type'])) ? 'page' : 'text';
}

/** What kind of trouble a response is, if it is a failure. Undefined for a plain refusal. */
function troubleIn(response: Response, endpoint: Endpoint): Trouble | undefined {
	const status = response.statusCode;
	// Inside a 200, an activation's TooManyRequests is the lock's daily limit and not the request limit.
	if (isRateLimited(response) && (status === 429 || endpoint.repeat !== 'acts')) return 'limited';
	if (status >= 500 || status === 408) return 'unanswered';
	return status < 300 ? 'unconfirmed' : undefined;
}

function readError(body: unknown): { code?: string; text?: string; isError: boolean } {
	const fields = objectOf(body);
	const [errorCode, error, plainCode] = [fields.errorCode, fields.error, fields.code].map((word) =>
		typeof word === 'number' ? String(word) : textIn(word),
	);
	const errorText = textIn(fields.errorMessage) ?? textIn(fields.error_description);
	const message = textIn(fields.message);
	// On its own, `code` is an authorization code and no error.
	const verdict = errorCode ?? error ?? (message && plainCode) ?? errorText;
	return {
		code: errorCode ?? error ?? plainCode,
		text: errorText ?? message ?? textIn(body),
		isError:
			verdict === undefined
				? Boolean(fields.error ?? fields.errorCode) || fields.success === false
				: verdict.toUpperCase() !== 'OK',
	};
}

function describeStatus(
	status: number,
	endpoint: Endpoint,
	authentication: Authentication,
): { message: string; advice?: string } {
	if (status < 300) {
		return endpoint.repeat === 'acts'
			? { message: 'The lock did not confirm', advice: 'Check the door before you try again.' }
			: { message: 'Bold did not confirm', advice: 'Act on what Bold says, then run it again.' };
	}
	if (status < 400) return { message: 'Bold answered with a redirect', advice: CHECK_URL };
	if (status >= 500) return { message: 'Bold had a fault of its own', advice: 'Try again later.' };
	if ((status === 404 || status === 405) && endpoint.grade === 'assumed') {
		return {
			message: 'Bold could not find the record, or does not have this call',
			advice: `${describeEndpoint(endpoint)} is assumed, not documented, so this does not show that the record is gone. Check in Bold's portal.`,
		};
	}
	return {
		message: 'Bold refused the request',
		advice: status === 401 ? SIGN_IN_AGAIN[authentication] : 'Act on what Bold says.',
		...BY_STATUS[status],
	};
}
