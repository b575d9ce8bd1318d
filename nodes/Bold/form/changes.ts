import type { IDataObject } from 'n8n-workflow';
import { given } from '../api/merge';
import { badInput } from '../transport/failure';

export function requireChange(changes: IDataObject): void {
	if (Object.keys(given(changes)).length > 0) return;
	throw badInput("'Update Fields' has nothing to change", 'Add a field, and give it a value.');
}
