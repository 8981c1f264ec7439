// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARNumberParsing_h
#define otbSARNumberParsing_h

#include "otbSARPlane.h"

#include <optional>
#include <string>

namespace otb::sar
{

/** Reads the whole of a text as one finite number, in any locale. */
std::optional<double> NumberFrom(const std::string& text);

/** Both read the whole of `text` as a number from `lowest` to `highest`, in any locale, or throw an Error that names
 * `option`. OTB's own parameters would read "0,001" as 0 and 2.7 as 2, and clamp what is out of range. */
double ParseReal(const std::string& option, const std::string& text, double lowest, double highest);
Index ParseInteger(const std::string& option, const std::string& text, Index lowest, Index highest);

} // namespace otb::sar

#endif
