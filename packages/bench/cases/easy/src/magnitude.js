export const magnitude = (value) => ((value ^ (value >> 31)) - (value >> 31)) | 0;
