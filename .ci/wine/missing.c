// What Wine 8 lacks, as the bcryptprimitives.dll that every Rust program loads. The programs themselves are unchanged.
#include <windows.h>

BOOLEAN NTAPI SystemFunction036(PVOID bytes, ULONG count);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return SystemFunction036(bytes, (ULONG)count);
}

// LMDB commits each page of its file's view before it uses it. Windows allows that for a page that is committed
// already, and Wine refuses.
static LPVOID WINAPI allocate(LPVOID address, SIZE_T size, DWORD kind, DWORD protection) {
    MEMORY_BASIC_INFORMATION pages;
    if (address && kind == MEM_COMMIT && VirtualQuery(address, &pages, sizeof pages) && pages.Type == MEM_MAPPED
        && pages.State == MEM_COMMIT && pages.RegionSize >= size) {
        return address;
    }
    return VirtualAlloc(address, size, kind, protection);
}

// The program's imports have all been bound by now.
BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, LPVOID reserved) {
    if (reason != DLL_PROCESS_ATTACH) {
        return TRUE;
    }
    BYTE *program = (BYTE *)GetModuleHandleW(NULL);
    IMAGE_NT_HEADERS *headers = (IMAGE_NT_HEADERS *)(program + ((IMAGE_DOS_HEADER *)program)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    FARPROC *imports = (FARPROC *)(program + table.VirtualAddress);
    FARPROC original = GetProcAddress(GetModuleHandleW(L"kernel32"), "VirtualAlloc");
    for (size_t index = 0; index < table.Size / sizeof *imports; index++) {
        DWORD protection;
        if (imports[index] == original && VirtualProtect(imports + index, sizeof *imports, PAGE_READWRITE, &protection)) {
            imports[index] = (FARPROC)allocate;
        }
    }
    return TRUE;
}
