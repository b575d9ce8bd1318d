import { type IDataObject, type INode, NodeApiError } from 'n8n-workflow';
import { InvalidValue, orProblem } from '../input/value';
import { FailedSend } from './resend';

export interface FailureInfo {
	/** What to do next. */
	advice?: string;
	status?: number;
	/** Bold's error code, the network's, or one of ours. */
	code?: string;
	/** Bold's own code and text, as they came. */
	said?: string;
	/** The answer was plain text, as from a route that Bold does not have, or a gateway's web page. */
	bodyIs?: 'text' | 'page';
	/** The value that was refused, as it came. */
	got?: string;
	/** A write that Bold may have carried out. */
	unconfirmed?: boolean;
	/** What became of the request, from which `whenToResend` decides. */
	send?: FailedSend;
	/** Bold or the network was in trouble, and the same call may work later. */
	isTemporary?: boolean;
	/** The caller was told to stop, which says nothing about Bold. */
	halted?: boolean;
	/** More for the failed item's `details`. Never text from Bold's errors. */
	details?: IDataObject;
}

/** Why an item or a call failed. It holds no request and no cause: those carry secrets. */
export class Failure extends Error {
	constructor(
		message: string,
		readonly info: FailureInfo,
	) {
		super(message);
	}
}

export interface Explanation {
	message: string;
	advice: string;
	status: number | null;
	code: string | null;
}

const MAX_QUOTE_LENGTH = 300;

export function badInput(message: string, advice?: string, got?: string): Failure {
	return new Failure(message, { code: 'InvalidInput', advice, got });
}

/** Runs a parser, and puts the name of what was parsed before its complaint. */
export function named<T>(label: string, parse: () => T, got?: string): T {
	const value = orProblem(parse);
	if (value instanceof InvalidValue) throw badInput(`${label} ${value.message}`, value.advice, got);
	return value;
}

export function asFailure(error: unknown): Failure {
	if (error instanceof Failure) return error;
	return new Failure('The step could not be completed', {
		code: 'Unexpected',
		said: textOf(error),
	});
}

/** The result of work whose failure must not end the job. */
export async function attempt<T>(work: Promise<T>): Promise<T | Failure> {
	return await work.catch(asFailure);
}

/** For `catch`: these statuses give nothing, and any other failure stands. */
export function unless(...statuses: number[]): (error: unknown) => undefined {
	return (error) => {
		if (statuses.includes(asFailure(error).info.status ?? 0)) return undefined;
		throw error;
	};
}

/** Whether Bold would answer the same again. Only such a failure may be remembered. */
export function isPermanentFailure({ info: { status = 0, code, isTemporary } }: Failure): boolean {
	return !isTemporary && ((status >= 400 && status < 500) || code === 'IncompleteList');
}

/** Gives a failure that says what was not done, followed by its cause. */
export function because(message: string, cause: Failure, info: FailureInfo = {}): Failure {
	return new Failure(`${message}. ${cause.message}`, { ...cause.info, ...info });
}

export function withDetails({ message, info }: Failure, details: IDataObject): Failure {
	return new Failure(message, { ...info, details: { ...info.details, ...details } });
}

export function textOf(error: unknown): string {
	return String((error as { message?: unknown } | null)?.message ?? error);
}

/** The only way from a failure to text that people see. Text from outside loses its secrets here. */
export function explain({ message, info }: Failure, secrets: string[], label = ''): Explanation {
	const [said, got, code] = [info.said, info.got, info.code].map(
		(text) => text && shorten(redact(text, secrets)),
	);
	const { advice = '', status = null, unconfirmed } = info;
	const parts = [
		got && ` (got "${got}")`,
		said && `: ${said.replace(/\.$/, '')}`,
		unconfirmed && '. The request may have been carried out',
		label && ` [${label}]`,
	];
	return {
		message: message + parts.filter(Boolean).join(''),
		advice: unconfirmed ? `${advice} Check in Bold before you run it again.`.trim() : advice,
		status,
		code: code ?? null,
	};
}

/** The editor renders a hint and an error's description as HTML, and both can quote a user's text. */
export function asHtml(text: string): string {
	return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/**
 * The editor shows a message as text in one place and as HTML in another, where it drops all from a <
 * on. The full-width sign is text in both, and reads as a < when it is pasted into a field.
 */
function withoutTags(text: string): string {
	return text.replaceAll('<', '\uff1c');
}

/** n8n derives a tool's type from its node's. */
export function isTool({ type }: INode): boolean {
	return type.endsWith('Tool');
}

/**
 * Makes the error that n8n shows. Pickers, publishing and an agent's model show only the message,
 * so for those the advice goes in it.
 */
export function toNodeError(node: INode, shown: Explanation, isMessageOnly = isTool(node)): Error {
	const { status, code } = shown;
	const [message, description] = isMessageOnly
		? [inOneText(shown), '']
		: [withoutTags(shown.message), asHtml(shown.advice)];
	const httpCode = status?.toString();
	const error = new NodeApiError(node, { status, code }, { message, httpCode });
	// The constructor guesses the message, description and status from the text, and would replace
	// ours with stock phrases.
	return Object.assign(error, { message, description, httpCode: httpCode ?? null });
}

/** What takes an item's place when On Error is set to continue. n8n knows it by these two fields. */
export function toFailedItem(shown: Explanation, details?: IDataObject): IDataObject {
	return {
		error: inOneText(shown),
		details: { status: shown.status, code: shown.code, ...details },
	};
}

function inOneText({ message, advice }: Explanation): string {
	return `${message}. ${advice}`.trim();
}

function redact(text: string, secrets: string[]): string {
	const spellings = secrets
		.filter(Boolean)
		.flatMap((secret) => [
			secret,
			new URLSearchParams({ _: secret }).toString().slice(2),
			encodeURIComponent(Buffer.from(secret).toString()),
			JSON.stringify(secret).slice(1, -1),
		])
		.sort((a, b) => b.length - a.length);
	return spellings
		.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text)
		.replace(/\b(Basic|Bearer) [\w+/=.~-]{16,}/g, '$1 [hidden]');
}

export function isPage(text: string): boolean {
	return /<(!doctype|html|body|title|h1)\b/i.test(text);
}

/** This must come after `redact`, because half a secret would no longer be recognized. */
function shorten(text: string): string {
	const start = text.slice(0, 20_000);

	const markup = /<(style|script)\b[^]*?(<\/\1>|$)|<[^<>]*>/gi;
	const plain = (isPage(start) ? start.replace(markup, ' ') : start).replace(/\s+/g, ' ').trim();
	return plain.length > MAX_QUOTE_LENGTH ? `${plain.slice(0, MAX_QUOTE_LENGTH)}…` : plain;
}
