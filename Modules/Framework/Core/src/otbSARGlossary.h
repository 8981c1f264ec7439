// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGlossary_h
#define otbSARGlossary_h

#include <string>

namespace otb::sar
{

/** Messages are written for the applications. This gives one with plain words in place of the names of options. */
std::string WithoutOptions(std::string message);

} // namespace otb::sar

#endif
