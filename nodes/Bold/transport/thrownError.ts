import { ifReadable } from '../input/value';
import { type Endpoint, failedSend, isWrite } from './endpoint';
import type { Response } from './errorResponse';
import { Failure, textOf } from './failure';
import { objectOf } from './json';

const NEVER_OPENED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];
const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;
const TIMED_OUT = ['ETIMEDOUT', 'ECONNABORTED'];
/** n8n's codes for a token endpoint that refused, and for one that answered with a bare status. */
const REFRESH_FAILED = ['EAUTH', 'ESTATUS'];

/** n8n's words when it holds a request back: a rule of the credential or the server forbids it. */
const HELD_BACK = /Domain not allowed|request was blocked|Error resolving credentials/;

/** Finds Bold's response in an error. n8n throws on a 401, and when its own token refresh fails. */
export function responseIn(error: unknown): Response | undefined {
	for (const link of causesOf(error)) {
		const { status, data, headers } = objectOf(link.response);
		// With a success status, the error is a connection that broke in the middle of the body.
		if (typeof status === 'number' && status >= 300) {
			return { statusCode: status, body: data, headers: objectOf(headers) };
		}
		if (link.code === 'ESTATUS' && link.status === 429) return { statusCode: 429 };
	}
	return undefined;
}

export function describeFailedSend(
	error: unknown,
	endpoint: Endpoint,
	canSetTimeout: boolean,
): Failure {
	const causes = causesOf(error);
	const ours = causes.find((link) => link instanceof Failure);
	if (ours instanceof Failure) return ours;

	const said = textOf(causes.at(-1));
	const code = causes.map((link) => link.code).findLast((word) => typeof word === 'string');
	const isOutage = causes.some(({ status }) => Number(status) >= 500);
	const notSent = (message: string, advice: string, mayPass = false): Failure =>
		new Failure(message, {
			code: code ?? 'NotSent',
			said,
			advice,
			isTemporary: mayPass || isOutage,
			send: mayPass ? failedSend(endpoint, 'notSent') : undefined,
		});

	if (causes.some((link) => /reconnect|not connected|without access token/.test(textOf(link)))) {
		const advice = 'Open the credential and connect it. A sign-in that is not used expires.';
		return new Failure('The Bold sign-in is missing or has expired', {
			code: 'NotConnected',
			advice,
		});
	}
	if (causes.some((link) => HELD_BACK.test(textOf(link)))) {
		return notSent('n8n did not send the request', "Check the credential's settings.");
	}
	if (code && REFRESH_FAILED.includes(code)) {
		return notSent(
			'n8n could not renew the Bold sign-in',
			"Check 'Client ID' and 'Client Secret' in the credential, and reconnect it.",
		);
	}
	const neverOpened =
		NEVER_OPENED.includes(code ?? '') || causes.some((link) => link.syscall === 'connect');
	if (neverOpened || BAD_CERTIFICATE.test(code ?? '')) {
		return notSent(
			'Bold could not be reached',
			"Nothing was sent. Check the credential's 'Base URL' and this server's internet connection.",
			neverOpened,
		);
	}

	return unanswered(endpoint, code, said, canSetTimeout);
}

/** A body that just stops, in a response that gave no length, reaches us as text that is half of a JSON value. */
export function ifCutShort(
	{ statusCode, body }: Response,
	endpoint: Endpoint,
): Failure | undefined {
	const isHalf =
		typeof body === 'string' &&
		/^\s*[[{]/.test(body) &&
		!ifReadable((text) => JSON.parse(String(text)), body);
	return statusCode < 300 && isHalf && !isWrite(endpoint) ? unanswered(endpoint) : undefined;
}

function unanswered(
	endpoint: Endpoint,
	code = 'NoAnswer',
	said?: string,
	canSetTimeout = false,
): Failure {
	const isLate = TIMED_OUT.includes(code);
	return new Failure(isLate ? 'Bold did not answer in time' : 'The connection to Bold broke', {
		code,
		said,
		advice: `Check this server's internet connection, or try again later.${isLate && canSetTimeout ? " To wait longer, set 'Timeout' under 'Request Options'." : ''}`,
		unconfirmed: isWrite(endpoint),
		send: failedSend(endpoint, 'unanswered'),
		isTemporary: true,
	});
}

function causesOf(error: unknown): Array<Record<string, unknown>> {
	const causes: Array<Record<string, unknown>> = [];
	for (let link = error; link && causes.length < 8;) {
		const fields = objectOf(link);
		causes.push(fields);
		// When the thing thrown is no Error, n8n keeps it as `errorResponse` and not as `cause`.
		link = fields.cause ?? fields.errorResponse;
	}
	return causes;
}
