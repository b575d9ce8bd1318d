import type { IDataObject } from 'n8n-workflow';
import { idOf, objectOf, textIn } from '../transport/json';

/** A record of Bold's, parsed from a reply in which any field can be missing. */
export interface BoldRecord {
	id: number;
	/** The reply as it came, for Simplify off. */
	raw: IDataObject;
}

export interface Named {
	id: number;
	name?: string;
}

export function recordOf(raw: IDataObject): BoldRecord {
	return { id: idOf(raw.id) ?? 0, raw };
}

export function namedOf(raw: IDataObject): Named {
	return { id: idOf(raw.id) ?? 0, name: textIn(raw.name) };
}

/** Bold names a record's organization in three ways. */
export function organizationIdOf(raw: IDataObject): number | undefined {
	return idOf(
		raw.organizationId ?? objectOf(raw.organization).id ?? objectOf(raw.owner).organizationId,
	);
}

/**
 * Whether a record belongs to the organization. One that names none counts, since Bold was asked
 * for this organization.
 */
export function isOf(organizationId?: number): (record: { organizationId?: number }) => boolean {
	return (record) =>
		!organizationId || (record.organizationId ?? organizationId) === organizationId;
}
