import type { IDataObject } from 'n8n-workflow';
import { describeEndpoint, doesHarmTwice, type Endpoint, isWrite } from './endpoint';
import { Failure } from './failure';

export function isObject(value: unknown): value is IDataObject {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Any of Bold's fields can be missing, so nested ones are reached through this. */
export function objectOf(value: unknown): IDataObject {
	return isObject(value) ? value : {};
}

export function idOf(value: unknown): number | undefined {
	const id = typeof value === 'string' && /^\d+$/.test(value.trim()) ? Number(value) : value;
	return Number.isSafeInteger(id) && Number(id) > 0 ? Number(id) : undefined;
}

export function textIn(value: unknown): string | undefined {
	return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

/** An answer that Bold did not mark as an error. Each reader throws unless it finds its promise. */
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

	list(): unknown[] {
		return Array.isArray(this.body) ? this.body : this.lacks('a list');
	}

	/** For a write that promises no field. Other text is a proxy's page or a retired route's notice. */
	confirm(): void {
		const { body } = this;
		const saysYes = body === true || idOf(body) || /^(ok)?$/i.test(String(body ?? '').trim());
		if (Array.isArray(body) || !(isObject(body) || saysYes)) this.lacks('a confirmation');
	}

	lacks(what: string): never {
		const unconfirmed = isWrite(this.endpoint) && this.status < 300;
		// Only text is quoted: an object may hold a secret that Bold has just made.
		throw new Failure(`Bold answered ${this.status} without ${what}`, {
			status: this.status,
			code: 'UnexpectedReply',
			said: this.endpoint.asClient ? undefined : prose(this.body),
			advice: `Check the credential's 'Base URL'. If that is right, Bold may have changed ${describeEndpoint(this.endpoint)}.`,
			unconfirmed,
			final: unconfirmed && doesHarmTwice(this.endpoint),
		});
	}
}

/** A lone word could be a key, and JSON that was cut short could hold one. */
function prose(body: unknown): string | undefined {
	const text = textIn(body)?.trim();
	return text && /[\s<]/.test(text) && !/^[[{]/.test(text) ? text : undefined;
}

export function personName({ firstName, lastName, emailAddress }: IDataObject): string | undefined {
	return [firstName, lastName].filter(textIn).join(' ') || textIn(emailAddress);
}
