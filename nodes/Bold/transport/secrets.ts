import { createHash, timingSafeEqual } from 'node:crypto';
import type { IDataObject } from 'n8n-workflow';
import { isObject } from './json';

const SECRET_NAME = /(pin(code)?s?\d*|token)$|webkey|secret|invitation_?(url|link)/i;

/** A deep copy without PINs, web keys and invitation links: n8n stores all output in clear. */
export function withoutSecrets(record: IDataObject, recordName = ''): IDataObject {
	const isSecret = (name: string, value: unknown): boolean =>
		typeof value !== 'boolean' && (SECRET_NAME.test(name) || SECRET_NAME.test(recordName + name));
	const copy = (value: unknown, name: string): unknown => {
		if (Array.isArray(value)) return value.map((entry) => copy(entry, name));
		return isObject(value) ? withoutSecrets(value, name) : value;
	};
	return Object.fromEntries(
		Object.entries(record)
			.filter(([name, value]) => !isSecret(name, value))
			.map(([name, value]) => [name, copy(value, name)]),
	) as IDataObject;
}

export function sha256(text: string, encoding: 'hex' | 'base64url' = 'hex'): string {
	return createHash('sha256').update(text).digest(encoding);
}

/** Compares in constant time. Comparing hashes hides the length too. */
export function isSameSecret(offered: unknown, expected: string | undefined): boolean {
	if (typeof offered !== 'string' || !expected) return false;
	return timingSafeEqual(Buffer.from(sha256(offered)), Buffer.from(sha256(expected)));
}
