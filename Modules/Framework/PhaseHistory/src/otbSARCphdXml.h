// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCphdXml_h
#define otbSARCphdXml_h

#include "otbSARCphdWriter.h"

namespace otb::sar
{

/** The per-vector parameters that are written, each with its name and its numbers, in the order of the record. */
std::vector<std::pair<const char*, std::vector<double>>> PvpOf(const SpotlightCollection::Vector& vector);

Index PvpBytes(const SpotlightCollection& collection);

std::string CphdXmlOf(const SpotlightCollection& collection);

} // namespace otb::sar

#endif
