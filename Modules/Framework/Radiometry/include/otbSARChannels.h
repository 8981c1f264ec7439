// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChannels_h
#define otbSARChannels_h

// A channel is what one polarisation gave: a band, or two that are labelled as I and Q. Bands count from 0.
#include "otbSARImageDescription.h"

namespace otb::sar
{

/** Whether a label has one of these words, in any case. */
bool HasWord(const std::string& label, std::initializer_list<const char*> wanted);

/** Whether this band is labelled as I, and the next as Q. */
bool IsLabelledIq(const std::vector<BandDescription>& bands, int band);

/** Such as "VH", if the text is one or has one as a word; else empty. */
std::string PolarisationIn(const std::string& label);

/** The first band of each channel. An alpha band is none, nor is a second band of the same polarisation. */
std::vector<int> ChannelsOf(const std::vector<BandDescription>& bands);

/** The first band with this polarisation in its label. Throws Error if there is none. */
int BandOfPolarisation(const std::vector<BandDescription>& bands, const std::string& polarisation);

/** Such as "2 bands (VH, VV)". The labels are given if the bands are few and all have one. */
std::string ListOfBands(const std::vector<BandDescription>& bands);

/** All but an alpha band. */
Index DataBands(const std::vector<BandDescription>& bands);

} // namespace otb::sar

#endif
