// Go programs import ProcessPrng from bcryptprimitives.dll, which Wine 8 lacks.
// .ci/platforms builds this in its place. It is no part of any package.
#include <windows.h>

BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG size); // RtlGenRandom

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T size) {
	return SystemFunction036(buffer, (ULONG)size);
}
