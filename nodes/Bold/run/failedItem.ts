import type { IDataObject } from 'n8n-workflow';
import type { Explanation } from '../transport/failure';

/** What takes an item's place when On Error is set to continue. n8n knows it by these two fields. */
export function failedItem(
	{ message, advice, status, code }: Explanation,
	details?: IDataObject,
): IDataObject {
	return { error: `${message}. ${advice}`.trim(), details: { status, code, ...details } };
}
