import { doesHarmTwice, type Endpoint, isSafeToRepeat, isWrite } from './endpoint';
import type { Response } from './errorResponse';
import { Failure, textOf } from './failure';
import { objectOf } from './json';

/** A send that gave no usable answer. */
export interface FailedSend {
	failure: Failure;
	/** Whether sending the same request again is both safe and of any use. */
	resend: boolean;
}

const NEVER_OPENED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];
const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;
const TIMED_OUT = ['ETIMEDOUT', 'ECONNABORTED'];
/** n8n's codes for a token endpoint that refused, and for one that answered with a bare status. */
const REFRESH_FAILED = ['EAUTH', 'ESTATUS'];

/** n8n's words when it holds a request back: a rule of the credential or the server forbids it. */
const HELD_BACK = /Domain not allowed|request was blocked|Error resolving credentials/;

/** n8n throws on a 401, and when its own token refresh fails. Both still hold Bold's response. */
export function responseIn(error: unknown): Response | undefined {
	for (const link of causesOf(error)) {
		const { status, data, headers } = objectOf(link.response);
		if (typeof status === 'number') {
			return { statusCode: status, body: data, headers: objectOf(headers) };
		}
		if (link.code === 'ESTATUS' && link.status === 429) return { statusCode: 429 };
	}
	return undefined;
}

export function describeFailedSend(error: unknown, endpoint: Endpoint): FailedSend {
	const causes = causesOf(error);
	const ours = causes.find((link) => link instanceof Failure);
	if (ours instanceof Failure) return { failure: ours, resend: false };

	const said = textOf(causes.at(-1));
	const code = causes.map((link) => link.code).findLast((word) => typeof word === 'string');
	const isOutage = causes.some(({ status }) => Number(status) >= 500);
	const notSent = (message: string, advice: string, resend = false): FailedSend => {
		const facts = { code: code ?? 'NotSent', said, advice, isTemporary: resend || isOutage };
		return { failure: new Failure(message, facts), resend };
	};

	if (causes.some((link) => /reconnect|not connected|without access token/.test(textOf(link)))) {
		const advice = 'Open the credential and connect it. A sign-in that is not used expires.';
		const facts = { code: 'NotConnected', advice };
		return {
			failure: new Failure('The Bold sign-in is missing or has expired', facts),
			resend: false,
		};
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

	const unconfirmed = isWrite(endpoint);
	const message = TIMED_OUT.includes(code ?? '')
		? 'Bold did not answer in time'
		: 'The connection to Bold broke';
	return {
		failure: new Failure(message, {
			code: code ?? 'NoAnswer',
			said,
			advice: "Check this server's internet connection, or try again later.",
			unconfirmed,
			final: unconfirmed && doesHarmTwice(endpoint),
			isTemporary: true,
		}),
		resend: isSafeToRepeat(endpoint),
	};
}

function causesOf(error: unknown): Array<Record<string, unknown>> {
	const causes: Array<Record<string, unknown>> = [];
	for (let link = error; link && causes.length < 8;) {
		const fields = objectOf(link);
		causes.push(fields);
		// n8n keeps what it does not take for an Error as `errorResponse`.
		link = fields.cause ?? fields.errorResponse;
	}
	return causes;
}
