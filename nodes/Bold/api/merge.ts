import type { IDataObject } from 'n8n-workflow';

export function pick(record: IDataObject, names: string[]): IDataObject {
	return given(Object.fromEntries(names.map((name) => [name, record[name]])));
}

export function given(values: IDataObject): IDataObject {
	return Object.fromEntries(
		Object.entries(values).filter(([, value]) => value !== undefined && value !== null),
	);
}

/** Bold does not say whether a PUT keeps what it leaves out, so every known field is sent again. */
export function merged(current: IDataObject, changes: IDataObject): IDataObject {
	return { ...pick(current, Object.keys(changes)), ...given(changes) };
}
