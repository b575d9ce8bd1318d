import type { IDataObject } from 'n8n-workflow';
import { describeEndpoint, type Endpoint, failedSend, isWrite } from './endpoint';
import { Failure } from './failure';
import { idOf, isObject, objectOf, textIn } from './json';

/**
 * An answer that Bold did not mark as an error. Each method throws unless the answer holds what it
 * reads.
 */
export class Reply {
	constructor(
		private readonly endpoint: Endpoint,
		readonly status: number,
		readonly body: unknown,
	) {}

	/** Bold gives an ID as a bare number, under its own name, or as `id`. */
	id(name: string): number {
		const fields = objectOf(this.body);
		return idOf(fields[name] ?? fields.id ?? this.body) ?? this.lacks(`the ${name}`);
	}

	text(name: string): string {
		return textIn(objectOf(this.body)[name]) ?? this.lacks(`the ${name}`);
	}

	object(): IDataObject {
		return isObject(this.body) ? this.body : this.lacks('an answer');
	}

	record(): IDataObject & { id: number } {
		const id = idOf(objectOf(this.body).id);
		return id ? { ...this.object(), id } : this.lacks("the record's id");
	}

	/**
	 * Gives undefined for Bold's own 404. A 404 in plain text is from a proxy or a retired route, and
	 * does not show that the record is gone.
	 */
	recordIfAny(): IDataObject | undefined {
		if (this.status !== 404) return this.record();
		return textIn(this.body) ? this.lacks('an answer of its own') : undefined;
	}

	list(): unknown[] {
		return Array.isArray(this.body) ? this.body : this.lacks('a list');
	}

	/**
	 * Checks the answer to a write that returns no field. Any other text is a proxy's page or a
	 * retired route's notice.
	 */
	confirm(): void {
		const { body } = this;
		const saysYes = body === true || idOf(body) || /^(ok)?$/i.test(String(body ?? '').trim());
		if (Array.isArray(body) || !(isObject(body) || saysYes)) this.lacks('a confirmation');
	}

	lacks(what: string): never {
		throw this.lacking(what);
	}

	lacking(what: string): Failure {
		const unconfirmed = isWrite(this.endpoint) && this.status < 300;
		// Only text is quoted: an object may hold a secret that Bold has just made.
		return new Failure(`Bold answered ${this.status} without ${what}`, {
			status: this.status,
			code: 'UnexpectedReply',
			said: this.endpoint.asClient ? undefined : prose(this.body),
			advice: `Check the credential's 'Base URL'. If that is right, Bold may have changed ${describeEndpoint(this.endpoint)}.`,
			unconfirmed,
			send: unconfirmed ? failedSend(this.endpoint, 'unconfirmed') : undefined,
		});
	}
}

/** The failure for a record that was read well, and lacks a field that a job turns out to need. */
export function incompleteReply(endpoint: Endpoint, what: string): Failure {
	return new Reply(endpoint, 200, {}).lacking(what);
}

/**
 * Gives the body only if it reads as a sentence or a page. A lone word could be a key, and JSON
 * that was cut short could hold one.
 */
function prose(body: unknown): string | undefined {
	const text = textIn(body)?.trim();
	return text && /[\s<]/.test(text) && !/^[[{]/.test(text) ? text : undefined;
}
