// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMatStructure_h
#define otbSARMatStructure_h

#include <string>

namespace otb::sar
{

/** Throws Error unless a file is a MAT-file of level 5 with matrices, structs and cells that fit their own sizes. matio
 * believes those sizes: it reads a truncated matrix as whole, and may take gigabytes for one wrong byte. */
void RequireSoundMatFile(const std::string& path);

} // namespace otb::sar

#endif
